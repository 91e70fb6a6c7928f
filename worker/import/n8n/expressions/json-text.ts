import { isObject } from '../../../workflow/json.ts';
import { isExpression } from '../source/parameters.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import { Code, isPath, js, typeOf, type Value } from '../syntax/code.ts';
import type { ExpressionScope } from './scope.ts';
import { splitTemplate, textOf, translate, valueOfPiece } from './template.ts';

// n8n pastes values into JSON text and then parses it. Where it means the same, the import writes fields instead.

const MARK = /\uf8ff(\d+)\uf8ff/;
const BARE_MARK = /^\uf8fe(\d+)$/;

const endsInsideString = (json: string) => json.replace(/\\./gs, '').split('"').length % 2 === 0;

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A value that stands outside quotes is JSON text itself. */
function fromJsonText(value: Value): Value {
  if (typeOf(value) === 'number' || typeOf(value) === 'boolean') return value;
  return js`JSON.parse(${textOf([value])})`;
}

function asFields(values: Value[], isText: (index: number) => boolean): Value {
  let skeleton = '';
  for (const [index, value] of values.entries()) {
    if (isText(index)) skeleton += value;
    else if (!endsInsideString(skeleton)) skeleton += `"\uf8fe${index}"`;
    // Anything more than a path may be escaping its value for the quotes around it.
    else if (value instanceof Code && (isPath(value) || !/\\|stringify/.test(value.text)))
      skeleton += `\uf8ff${index}\uf8ff`;
    else return undefined;
  }

  function fill(part: unknown): Value {
    if (Array.isArray(part)) return part.map(fill);
    if (isObject(part)) return Object.fromEntries(Object.entries(part).map(([key, member]) => [key, fill(member)]));
    if (typeof part !== 'string') return part as Value;
    const bare = BARE_MARK.exec(part)?.[1];
    if (bare) return fromJsonText(values[Number(bare)]);
    return textOf(
      part
        .split(MARK)
        .map((piece, at) => (at % 2 === 0 ? piece : values[Number(piece)]))
        .filter((piece) => piece !== ''),
    );
  }
  // A value in a key, or one that stands for several members of a list, changes the shape.
  const changesShape = /[\uf8fe\uf8ff][^"]*"\s*:|\[\s*"\uf8fe\d+"\s*\]/.test(skeleton);
  const parsed = changesShape ? undefined : parseOrUndefined(skeleton);
  return typeof parsed === 'object' ? fill(parsed) : undefined;
}

/**
 * The value of a parameter that holds JSON. With `keepsEscapes`, the workflow escapes text for JSON by itself
 * somewhere, so values are pasted exactly as before.
 */
export function translateJson(written: unknown, scope: ExpressionScope, keepsEscapes: boolean): Value {
  if (typeof written !== 'string') return translate(written, scope);
  if (!isExpression(written)) {
    const parsed = parseOrUndefined(written.replace(/^=/, '') || '{}');
    if (parsed === undefined) throw new Unconvertible('Its JSON is not valid, so it failed in n8n too');
    return parsed as Value;
  }
  const pieces = splitTemplate(written.slice(1));
  const values = pieces.map((piece) => valueOfPiece(piece, scope));
  const [first] = values;
  if (values.length === 1)
    return first instanceof Code || typeof first === 'string' ? js`toType(${first}, "json")` : first;
  const fields = keepsEscapes ? undefined : asFields(values, (index) => typeof pieces[index] === 'string');
  return fields ?? js`JSON.parse(${textOf(values)})`;
}
