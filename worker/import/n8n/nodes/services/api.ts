import { textOf } from '../../expressions/template.ts';
import type { Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { Code, type Fields, js, typed, type Value } from '../../syntax/code.ts';

// For services that have no plugin. n8n's nodes for them are thin, so each becomes a request to the same API.

/** An address whose values are encoded. It is undefined while one of them is left empty. */
export function address(strings: TemplateStringsArray, ...values: Value[]): Value {
  if (values.includes(undefined)) return undefined;
  const encoded = (value: Value) =>
    value instanceof Code
      ? typed('string', js`encodeURIComponent(${value})`)
      : encodeURIComponent(String(value).toWellFormed());
  return textOf(strings.flatMap((text, index) => (index < values.length ? [text, encoded(values[index])] : [text])));
}

/** The id in a resource locator. One that is given as an address holds it where `pattern` matches. */
export function idIn(locator: unknown, item: Item, pattern: RegExp): Value {
  const value = item.optional(locator);
  if (typeof value === 'string') return (value.includes('/') && pattern.exec(value)?.[0]) || value;
  const isAddress = typeof locator === 'object' && locator !== null && 'mode' in locator && locator.mode === 'url';
  return isAddress && value ? js`${value}.match(new RegExp(${pattern.source}))?.[0]` : value;
}

/** Says what to put into the connection, since a general one does not know its service. */
export function apiConnection(node: NodeContext, type: string, advice: string, owner = node.source): string {
  node.note('setup', `It calls the API by an HTTP request. ${advice}`);
  // Without a credential it is named after its node's kind, since two services cannot share a base URL.
  const hasCredential = Object.keys(owner.credentials).length > 0;
  const service = owner.kind.replace(/^.*\.|(Tool|Trigger)$/g, '');
  return node.connection([type], hasCredential ? owner : { ...owner, credentials: { [service]: undefined } });
}

export type ApiCall = Omit<Action, 'type'>;

/** One request for each item. A relative address is taken from the connection's base URL. */
export const callApi = (node: NodeContext, type: string, advice: string, call: ApiCall): Stream =>
  perItem(node, { type: 'http/request', connection: apiConnection(node, type, advice), ...call });

export const wholeBody = (output: Code) => ({ json: js`${output}.body` });

/** Those of the parameters that have a value, under the API's names for them. */
export function renamed(parameters: Parameters, item: Item, names: Record<string, string>): Fields {
  return Object.fromEntries(
    Object.entries(names).map(([name, apiName]) => [apiName, item.optional(parameters.raw(name))]),
  );
}

export const MOST_PAGES = 1000;

/** The first `limit` of a list of at most one page, or all pages. */
export function limitOf(
  parameters: Parameters,
  takesAllByDefault: boolean,
  fallback: number,
  pageSize: number,
): number | undefined {
  const limit = parameters.number('limit', fallback);
  if (parameters.flag('returnAll', takesAllByDefault)) return undefined;
  if (limit > pageSize) throw new Unconvertible(`Its limit is over ${pageSize}, which is one page`);
  return limit;
}
