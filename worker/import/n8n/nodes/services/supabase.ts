import { textOf } from '../../expressions/template.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Fields, js, type Value } from '../../syntax/code.ts';
import { address, callApi, limitOf, MOST_PAGES } from './api.ts';
import { rowOf } from './rows.ts';

const OPERATORS = ['eq', 'neq', 'gt', 'gte', 'lt', 'lte', 'like', 'ilike', 'is'] as const;
const METHODS = { create: 'POST', update: 'PATCH', delete: 'DELETE', get: undefined, getAll: undefined };
type Operation = keyof typeof METHODS;

/** Inside a list of conditions, a comma or a bracket in a value would start another. */
const quoted = (value: Value) => textOf(['"', js`String(${value}).replace(/["\\\\]/g, "\\\\$&")`, '"']);

function filtersOf(parameters: Parameters, item: Item, operation: Operation): Fields {
  const conditions = parameters.rows('filters.conditions').map((row) => {
    if (operation !== 'get' && !row.has('condition')) throw new Unconvertible('One of its filters has no condition');
    const operator = operation === 'get' ? 'eq' : row.choice('condition', OPERATORS);
    return { column: row.text('keyName'), operator, value: item.text(row.raw('keyValue')) };
  });
  const matchesAny = parameters.choice('matchType', ['anyFilter', 'allFilters']) === 'anyFilter' && operation !== 'get';
  if (conditions.length === 0 && operation !== 'getAll') throw new Unconvertible('It does not say which rows it means');
  if (matchesAny && conditions.length > 1) {
    const parts = conditions.flatMap(({ column, operator, value }) => [
      ',',
      `${column}.${operator}.`,
      operator === 'is' ? value : quoted(value),
    ]);
    return { or: textOf(['(', ...parts.slice(1), ')']) };
  }
  if (new Set(conditions.map(({ column }) => column)).size < conditions.length)
    throw new Unconvertible('It has two filters on one column');
  return Object.fromEntries(conditions.map(({ column, operator, value }) => [column, textOf([`${operator}.`, value])]));
}

function targetOf(parameters: Parameters, item: Item, operation: Operation): { url: Value; filters?: Fields } {
  const url = address`rest/v1/${item.optional(parameters.raw('tableId'))}`;
  if (operation === 'create') return { url };
  const kind = parameters.choice(
    'filterType',
    operation === 'getAll' ? ['manual', 'string', 'none'] : ['manual', 'string'],
  );
  if (kind === 'none') return { url };
  if (kind === 'manual') return { url, filters: filtersOf(parameters, item, operation) };
  if (!parameters.has('filterString')) throw new Unconvertible('Its filter is empty');
  return { url: url && textOf([url, '?', js`encodeURI(${item.text(parameters.raw('filterString'))})`]) };
}

export default defineConverter({
  kinds: ['supabase'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['row']);
    const operation = parameters.choice('operation', ['create', 'update', 'delete', 'get', 'getAll']);
    const limit = operation === 'getAll' ? limitOf(parameters, false, 50, 1000) : undefined;
    const readsAll = operation === 'getAll' && limit === undefined;
    const advice = `Give its connection the project's URL, and the headers "apikey: KEY" and "Authorization: Bearer KEY"`;
    return callApi(node, 'http-multiple', advice, {
      config(item) {
        const { url, filters } = targetOf(parameters, item, operation);
        return {
          url,
          method: METHODS[operation],
          query: { ...filters, ...(limit !== undefined && { limit }) },
          headers: { prefer: 'return=representation' },
          body: operation === 'create' || operation === 'update' ? rowOf(parameters, item, 'fieldId') : undefined,
          paging: readsAll ? { by: 'offset', parameter: 'offset', max: MOST_PAGES } : undefined,
        };
      },
      gives: (output) => ({ list: readsAll ? js`${output}.items` : js`${output}.body` }),
    });
  },
});
