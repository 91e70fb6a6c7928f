import type { Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem, prepare } from '../../steps/per-item.ts';
import { js, type Value } from '../../syntax/code.ts';
import { type ApiCall, address, apiConnection, callApi, limitOf, MOST_PAGES, renamed, wholeBody } from './api.ts';
import { rowOf } from './rows.ts';

const ADVICE = `Give its connection the API's URL, the header Authorization and the value "Token " with a database token`;

const tableOf = ({ parameters }: NodeContext, item: Item) => item.optional(parameters.raw('tableId'));

function urlOf(node: NodeContext, item: Item, isOneRow: boolean): Value {
  return isOneRow
    ? address`api/database/rows/table/${tableOf(node, item)}/${item.optional(node.parameters.raw('rowId'))}/`
    : address`api/database/rows/table/${tableOf(node, item)}/`;
}

function list(node: NodeContext): ApiCall {
  const { parameters } = node;
  const limit = limitOf(parameters, false, 50, 200);
  const options = parameters.within('additionalOptions');
  const filterOf = (row: Parameters, item: Item) => [
    `filter__field_${row.text('field')}__${row.text('operator', 'equal')}`,
    item.text(row.raw('value')),
  ];
  return {
    config: (item) => ({
      url: urlOf(node, item, false),
      query: {
        user_field_names: true,
        size: limit ?? 200,
        ...renamed(options, item, { search: 'search', filterType: 'filter_type' }),
        ...Object.fromEntries(options.rows('filters.fields').map((row) => filterOf(row, item))),
      },
      paging: limit === undefined ? { by: 'url', items: 'results', next: 'next', max: MOST_PAGES } : undefined,
    }),
    gives: (output) => ({ list: limit === undefined ? js`${output}.items` : js`${output}.body.results` }),
  };
}

/** The file names fields by their ids, and later nodes read them by their names. */
function write(node: NodeContext, isUpdate: boolean): Stream {
  node.parameters.choice('dataToSend', ['defineBelow']);
  const request = { type: 'http/request', connection: apiConnection(node, 'http-header', ADVICE) };
  const input = prepare(node, 'fields', {
    ...request,
    config: (item) => ({ url: address`api/database/fields/table/${tableOf(node, item)}/` }),
  });
  const call: ApiCall = {
    config: (item) => ({
      url: urlOf(node, item, isUpdate),
      method: isUpdate ? 'PATCH' : 'POST',
      body: rowOf(node.parameters, item, 'fieldId', 'field_'),
    }),
    gives(output, item) {
      const named = js`${item.result('fields')}.body.map((field) => [field.name, ${output}.body["field_" + field.id]])`;
      return { json: js`{ id: ${output}.body.id, order: ${output}.body.order, ...Object.fromEntries(${named}) }` };
    },
  };
  return perItem(node, { ...request, ...call }, input);
}

export default defineConverter({
  kinds: ['baserow'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['row']);
    // A table's id is unique, so the database only served to choose it.
    parameters.ignore('authentication', 'databaseId');
    const operation = parameters.choice('operation', ['getAll', 'get', 'create', 'update']);
    if (operation === 'create' || operation === 'update') return write(node, operation === 'update');
    if (operation === 'getAll') return callApi(node, 'http-header', ADVICE, list(node));
    return callApi(node, 'http-header', ADVICE, {
      config: (item) => ({ url: urlOf(node, item, true), query: { user_field_names: true } }),
      gives: wholeBody,
    });
  },
});
