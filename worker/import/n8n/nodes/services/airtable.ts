import { isObject } from '../../../../workflow/json.ts';
import { textOf } from '../../expressions/template.ts';
import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { firstOnly } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem, prepare } from '../../steps/per-item.ts';
import { js, member, type Value, withoutFields } from '../../syntax/code.ts';
import { firstVersionCall } from './airtable-v1.ts';
import { type ApiCall, address, apiConnection, idIn, limitOf, MOST_PAGES } from './api.ts';

const flattened = (record: Value) => ({
  json: js`{ id: ${record}.id, createdTime: ${record}.createdTime, ...${record}.fields }`,
});

function urlOf({ parameters }: NodeContext, item: Item, record?: { id: Value }): Value {
  const [base, table] = [
    idIn(parameters.raw('base'), item, /app\w{8,}/),
    idIn(parameters.raw('table'), item, /tbl\w{8,}/),
  ];
  return record
    ? address`https://api.airtable.com/v0/${base}/${table}/${record.id}`
    : address`https://api.airtable.com/v0/${base}/${table}`;
}

function search(node: NodeContext): Omit<Action, 'type'> {
  const { parameters } = node;
  const limit = limitOf(parameters, true, 100, 100);
  const sorting = parameters.rows('sort.property').flatMap((row, index) => [
    [`sort[${index}][field]`, row.text('field')],
    [`sort[${index}][direction]`, row.text('direction', 'asc')],
  ]);
  return {
    config: (item) => ({
      url: urlOf(node, item),
      query: {
        filterByFormula: item.optional(parameters.raw('filterByFormula')),
        view: item.optional(parameters.raw('options.view')),
        'fields[]': item.optional(parameters.raw('options.fields')),
        maxRecords: limit,
        ...Object.fromEntries(sorting),
      },
      paging: { by: 'cursor', items: 'records', next: 'offset', parameter: 'offset', max: MOST_PAGES },
    }),
    gives: (output) => ({ list: js`${output}.items`, each: flattened }),
  };
}

function formulaFor(keys: string[], values: Value): Value {
  if (keys.some((key) => /[{}]/.test(key))) throw new Unconvertible('It matches on a column with a brace in its name');
  const tests = keys.flatMap((key) => [', ', `{${key}} = `, js`JSON.stringify(${member(values, key)})`]);
  return textOf(['AND(', ...tests.slice(1), ')']);
}

function write(node: NodeContext, operation: 'create' | 'update' | 'upsert', connection: string): Stream {
  const { parameters } = node;
  const isAutomatic =
    parameters.choice('columns.mappingMode', ['defineBelow', 'autoMapInputData']) === 'autoMapInputData';
  const mapped = parameters.raw('columns.value');
  const keys = [parameters.fixed('columns.matchingColumns', [])].flat().map(String);
  parameters.ignore('columns');
  const isById = operation !== 'create' && keys.includes('id');
  if (operation !== 'create' && keys.length === 0)
    node.note('setup', 'No column was chosen to match on. Name one in "fieldsToMergeOn"');
  if (operation === 'upsert' && isById) throw new Unconvertible('It creates a record when an id is not found');
  const request = { type: 'http/request', connection };
  const valuesOf = (item: Item) => (isAutomatic ? item.json : item.value(isObject(mapped) ? mapped : {}));
  // The API updates by id alone. When nothing matches, it refuses the record that has none.
  const searchesFirst = operation === 'update' && !isById && keys.length > 0;
  const searchFor = (item: Item) => ({
    url: urlOf(node, item),
    query: { filterByFormula: formulaFor(keys, valuesOf(item)), maxRecords: 1 },
  });
  const input = searchesFirst ? prepare(node, 'record', { ...request, config: searchFor }) : node.input;
  const call: ApiCall = {
    config(item) {
      const values = valuesOf(item);
      const ownId = isById ? member(values, 'id') : undefined;
      const record = {
        id: searchesFirst ? js`${item.result('record')}.body.records[0]?.id` : ownId,
        fields: operation === 'create' ? values : withoutFields(values, ['id']),
      };
      const performUpsert = operation === 'create' || isById || searchesFirst ? undefined : { fieldsToMergeOn: keys };
      const body = { records: [record], performUpsert, typecast: parameters.flag('options.typecast') || undefined };
      return { url: urlOf(node, item), method: operation === 'create' ? 'POST' : 'PATCH', body };
    },
    gives: (output) => ({ json: js`${output}.body.records[0]` }),
  };
  return perItem(node, { ...request, ...call }, input);
}

export default defineConverter({
  kinds: ['airtable'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['record']);
    parameters.ignore('authentication');
    const connection = apiConnection(
      node,
      'http-bearer',
      'Give its connection the base URL https://api.airtable.com and a personal access token',
    );
    const request = (action: Omit<Action, 'type'>, input?: Stream) =>
      perItem(node, { type: 'http/request', connection, ...action }, input);
    if (node.version < 2) {
      const { runsOnce, ...call } = firstVersionCall(node);
      return request(call, runsOnce ? firstOnly(node) : node.input);
    }
    const urlOfRecord = (item: Item) => urlOf(node, item, { id: item.optional(parameters.raw('id')) });
    const operation = parameters.choice('operation', ['get', 'search', 'create', 'update', 'upsert', 'deleteRecord']);
    switch (operation) {
      case 'get':
        return request({
          config: (item) => ({ url: urlOfRecord(item) }),
          gives: (output) => flattened(js`${output}.body`),
        });
      case 'deleteRecord':
        return request({
          config: (item) => ({ url: urlOfRecord(item), method: 'DELETE' }),
          gives: (output) => ({ json: js`${output}.body` }),
        });
      case 'search':
        // Version 2 searched once, however many items came in.
        return request(search(node), node.version >= 2.1 ? node.input : firstOnly(node));
      default:
        return write(node, operation, connection);
    }
  },
});
