import { parseExpressionAt } from 'acorn';
import { formatPath } from '../json.ts';
import { limits } from '../limits.ts';
import { analyse, type Expression } from './expression.ts';

export class TemplateError extends Error {}

export interface Placeholder {
  expression: Expression;
  /** Where it stands in the text, braces included. */
  start: number;
  end: number;
}

/** Text split as a tagged template literal is: there is one more string than there are placeholders. */
export interface Template {
  strings: string[];
  placeholders: Placeholder[];
  /** One placeholder and nothing else but spaces, so the value keeps its type. */
  alone: boolean;
}

/** A node's label by id, which tells where the label ends in `{{@id:v1.2 check.field}}`. */
export type LabelOf = (id: string) => string | undefined;

export const hasTemplate = (text: string) => text.includes('{{');

const CLOSING = /^(?:\s|\/\*[\s\S]*?\*\/)*\}\}/;
const LABELLED_REFERENCE = /^@([^:{}]+):([^}]*)\}\}/;

function excerpt(text: string): string {
  const [firstTemplate = text] = /^[\s\S]*?\}\}/.exec(text) ?? [];
  return firstTemplate.length > 60 ? `${firstTemplate.slice(0, 60)}…` : firstTemplate;
}

/** Parses the JavaScript expression at the start of `text`. */
export function parseExpression(text: string): Expression {
  const syntax = parseExpressionAt(text, 0, { ecmaVersion: 2024, preserveParens: true });
  return analyse(syntax, text.slice(0, syntax.end));
}

/** `rest` follows the opening braces. The length counts up to and including the closing ones. */
function readJavaScript(rest: string): { expression: Expression; length: number } {
  const code = rest.trimStart();
  let expression: Expression;
  try {
    expression = parseExpression(code);
  } catch (error) {
    const reason = code.startsWith('}}') ? 'it is empty' : (error as Error).message.replace(/ \(\d+:\d+\)$/, '');
    throw new TemplateError(
      `${excerpt(`{{${rest}`)} is not a JavaScript expression: ${reason}. For literal braces write {{ "{{" }}`,
    );
  }
  const closing = CLOSING.exec(code.slice(expression.source.length));
  if (!closing) {
    throw new TemplateError(
      `${excerpt(`{{${rest}`)} needs }} after ${excerpt(expression.source)}. A template holds one expression`,
    );
  }
  return { expression, length: rest.length - code.length + expression.source.length + closing[0].length };
}

function readLabelledReference(
  rest: string,
  labelOf?: LabelOf,
): { expression: Expression; length: number } | undefined {
  const [whole, id, labelAndPath] = LABELLED_REFERENCE.exec(rest) ?? [];
  if (whole === undefined || id === undefined || labelAndPath === undefined) return undefined;
  const label = labelOf?.(id);
  const isCurrentLabel = label && `${labelAndPath}.`.startsWith(`${label}.`);
  const path = isCurrentLabel ? labelAndPath.slice(label.length) : labelAndPath.replace(/^[^.]*/, '');
  const keys = path
    .trim()
    .split(/[.[\]]+/)
    .filter(Boolean);
  if (keys.length > limits.valueDepth)
    throw new TemplateError(`${excerpt(`{{${rest}`)} goes deeper than any value can`);
  return { expression: parseExpression(formatPath(['steps', id, ...keys])), length: whole.length };
}

export function parseTemplate(text: string, labelOf?: LabelOf): Template {
  const strings: string[] = [];
  const placeholders: Placeholder[] = [];
  let position = 0;
  for (let start = text.indexOf('{{'); start >= 0; start = text.indexOf('{{', position)) {
    const rest = text.slice(start + 2);
    const { expression, length } = readLabelledReference(rest, labelOf) ?? readJavaScript(rest);
    strings.push(text.slice(position, start));
    position = start + 2 + length;
    placeholders.push({ expression, start, end: position });
  }
  strings.push(text.slice(position));
  return { strings, placeholders, alone: placeholders.length === 1 && strings.every((part) => part.trim() === '') };
}
