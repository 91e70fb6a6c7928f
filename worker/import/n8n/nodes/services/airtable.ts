import { isObject } from '../../../../workflow/json.ts';
import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { firstOnly } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { js, member, type Value, withoutFields } from '../../syntax/code.ts';
import { address, apiConnection, idIn, limitOf, MOST_PAGES } from './api.ts';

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

function write(node: NodeContext, operation: 'create' | 'update' | 'upsert'): Omit<Action, 'type'> {
  const { parameters } = node;
  const isAutomatic =
    parameters.choice('columns.mappingMode', ['defineBelow', 'autoMapInputData']) === 'autoMapInputData';
  const mapped = parameters.raw('columns.value');
  const keys = [parameters.fixed('columns.matchingColumns', [])].flat().map(String);
  parameters.ignore('columns');
  const isById = operation !== 'create' && keys.includes('id');
  if (operation !== 'create' && keys.length === 0)
    node.note('setup', 'No column was chosen to match on. Name one in "fieldsToMergeOn"');
  if (operation === 'update' && !isById && keys.length > 0)
    throw new Unconvertible('It updates by a column other than the id, which takes a search first');
  if (operation === 'upsert' && isById) throw new Unconvertible('It creates a record when an id is not found');
  return {
    config(item) {
      const values = isAutomatic ? item.json : item.value(isObject(mapped) ? mapped : {});
      const record = {
        id: isById ? member(values, 'id') : undefined,
        fields: operation === 'create' ? values : withoutFields(values, ['id']),
      };
      const performUpsert = operation === 'create' || isById ? undefined : { fieldsToMergeOn: keys };
      const body = { records: [record], performUpsert, typecast: parameters.flag('options.typecast') || undefined };
      return { url: urlOf(node, item), method: operation === 'create' ? 'POST' : 'PATCH', body };
    },
    gives: (output) => ({ json: js`${output}.body.records[0]` }),
  };
}

export default defineConverter({
  kinds: ['airtable'],
  convert(node) {
    const { parameters } = node;
    if (node.version < 2) throw new Unconvertible('Version 1 of Airtable has other settings');
    parameters.choice('resource', ['record']);
    parameters.ignore('authentication');
    const connection = apiConnection(
      node,
      'http-bearer',
      'Give its connection the base URL https://api.airtable.com and a personal access token',
    );
    const request = (action: Omit<Action, 'type'>, input?: Stream) =>
      perItem(node, { type: 'http/request', connection, ...action }, input);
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
        return request(write(node, operation));
    }
  },
});
