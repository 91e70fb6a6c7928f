import type { Stream } from '../../items/stream.ts';
import { isExpression, type Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { Attached, NodeContext } from '../../steps/context.ts';
import { js, type Value } from '../../syntax/code.ts';
import { connectionOf } from '../http/request-parts.ts';

/** Declares an argument of the tool, and gives its value. With a fallback, the model may leave it out. */
export type Declare = (key: Value, description?: Value, type?: Value, fallback?: Value) => Value;

type Place = 'address' | 'json' | 'text';

const EXPRESSION = /(\{\{[\s\S]*?\}\})/;
const PLACEHOLDER = /\{([\w-]+)\}/g;

const isInString = (json: string) => json.replace(/\\./g, '').split('"').length % 2 === 0;

/** The same parameter, with an expression in place of each `{name}` that the model fills in. */
function withExpressions(parameter: unknown, place: Place): unknown {
  if (typeof parameter !== 'string') return parameter;
  const hasExpressions = isExpression(parameter);
  if (!hasExpressions && parameter.includes('{{'))
    throw new Unconvertible('A tool has "{{" in text that is no expression');
  let before = '';
  const pieces = parameter
    .replace(/^=/, '')
    .split(EXPRESSION)
    .map((piece, index) => {
      if (index % 2 === 1) return piece;
      const rewritten = piece.replace(PLACEHOLDER, (_, name: string, offset: number) => {
        const value = `$fromAI("${name}")`;
        if (place === 'address') return `{{ encodeURIComponent(${value}) }}`;
        return place === 'json' && !isInString(before + piece.slice(0, offset))
          ? `{{ JSON.stringify(${value}) }}`
          : `{{ ${value} }}`;
      });
      before += piece;
      return rewritten;
    });
  return `=${pieces.join('')}`;
}

/** The older HTTP tool, as the config and the connection of a request. */
export function httpToolOf(node: NodeContext, tool: Attached, start: Stream, declare: Declare) {
  const { parameters } = tool;
  const definitions = new Map(
    parameters
      .rows('placeholderDefinitions.values')
      .map((row) => [row.text('name'), [row.text('description'), row.text('type')]]),
  );
  function argument(name: Value, fallback?: Value): Value {
    const [description, type] = definitions.get(String(name)) ?? [];
    return declare(name, description, type && type !== 'not specified' ? type : 'string', fallback);
  }
  const item = node.item(start).with({ $fromAI: (name: Value) => argument(name) });

  function pairOf(row: Parameters): [string, Value] {
    const name = row.text('name');
    const provider = row.choice('valueProvider', ['modelRequired', 'modelOptional', 'fieldValue']);
    if (provider === 'fieldValue') return [name, item.value(withExpressions(row.raw('value', ''), 'text'))];
    return [name, argument(name, provider === 'modelOptional' ? js`undefined` : undefined)];
  }
  function section(name: 'Query' | 'Headers' | 'Body'): Value {
    if (!parameters.flag(`send${name}`)) return undefined;
    if (parameters.choice(`specify${name}`, ['keypair', 'json']) === 'json')
      return item.parsed(withExpressions(parameters.raw(`json${name}`, ''), 'json'));
    return Object.fromEntries(
      parameters
        .rows(`parameters${name}.values`)
        .filter((row) => row.has('name'))
        .map(pairOf),
    );
  }

  const method = parameters.text('method', 'GET');
  const body = section('Body');
  if (method === 'GET' && body) throw new Unconvertible('Its tool sends a body with GET, which a request here cannot');
  const url = item.optional(withExpressions(parameters.raw('url'), 'address'));
  return {
    config: { url, method, query: section('Query'), headers: section('Headers'), body },
    connection: connectionOf(node, tool),
  };
}
