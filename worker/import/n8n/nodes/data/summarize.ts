import type { Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { summarise } from '../../steps/whole-list.ts';
import { js, print, type Value, variable } from '../../syntax/code.ts';
import { fieldReader } from './field-names.ts';

const PREFIXES = {
  count: 'count',
  countUnique: 'unique_count',
  sum: 'sum',
  average: 'average',
  min: 'min',
  max: 'max',
  append: 'appended',
  concatenate: 'concatenated',
};
const SEPARATORS = [',', ', ', '\n', '', ' ', 'other'] as const;

const toKey = (name: string) => name.replace(/["\]]/g, '').replace(/[ .[]/g, '_');

function summaryOf(row: Parameters, read: (json: Value, name: string) => Value): [string, Value] {
  const aggregation = row.choice('aggregation', [
    'count',
    'countUnique',
    'sum',
    'average',
    'min',
    'max',
    'append',
    'concatenate',
  ]);
  const name = row.text('field');
  const all = js`items.map((item) => ${read(variable('item'), name)})`;
  const values = row.flag('includeEmpty') ? all : js`${all}.filter(isGiven)`;
  const numbers = js`${all}.filter((value) => typeof value === "number")`;
  const total = js`${numbers}.reduce((total, value) => total + value, 0)`;
  const separator = row.choice('separateBy', SEPARATORS);
  const summaries = {
    count: js`${values}.length`,
    countUnique: js`new Set(${values}).size`,
    sum: total,
    average: js`${numbers}.length > 0 ? ${total} / ${numbers}.length : null`,
    min: js`${values}.reduce((least, value) => (least === null || value < least ? value : least), null)`,
    max: js`${values}.reduce((most, value) => (most === null || value > most ? value : most), null)`,
    append: values,
    concatenate: js`${values}.map((value) => (typeof value === "object" ? JSON.stringify(value) : value)).join(${separator === 'other' ? row.text('customSeparator') : separator})`,
  };
  return [toKey(`${PREFIXES[aggregation]}_${name}`), summaries[aggregation]];
}

export function summarize(node: NodeContext): Stream {
  const { parameters } = node;
  const read = fieldReader(parameters);
  parameters.ignore('options.continueIfFieldNotFound');
  const groupNames = parameters.names('fieldsToSplitBy');
  if (
    parameters.choice('options.outputFormat', ['separateItems', 'singleItem']) === 'singleItem' &&
    groupNames.length > 0
  )
    throw new Unconvertible('It nests its groups in a single item');
  const fields = [
    ...parameters.rows('fieldsToSummarize.values').map((row) => summaryOf(row, read)),
    ...groupNames.map((name): [string, Value] => [toKey(name), read(variable('items[0]'), name)]),
  ];
  // Grouping by one field after another keeps the groups in n8n's order.
  const grouping = groupNames.map(
    (name) =>
      `groups = groups.flatMap((items) => [...Map.groupBy(items, (item) => JSON.stringify(${print(read(variable('item'), name))})).values()]);`,
  );
  const code = [
    `const isGiven = (value) => value !== undefined && value !== null && value !== '';`,
    'let groups = [input];',
    ...grouping,
    'return groups.map((items) => ({',
    ...fields.map(([key, value]) => `  ${JSON.stringify(key)}: ${print(value)},`),
    '}));',
  ].join('\n');
  return summarise(node, {
    type: 'data/code',
    config: (input) => ({ input, code }),
    gives: (list) => (groupNames.length > 0 ? { list } : { json: js`${list}[0]` }),
    pin: (items) => items,
  });
}

export default defineConverter({ kinds: ['summarize'], seesWholeList: true, convert: summarize });
