import { isObject } from '../../../../workflow/json.ts';
import { textOf } from '../../expressions/template.ts';
import type { Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { type Fields, js, member, type Value } from '../../syntax/code.ts';

const OPERATORS = {
  equal: 'equals',
  '>': 'greaterThan',
  '>=': 'greaterThanOrEqual',
  '<': 'lessThan',
  '<=': 'lessThanOrEqual',
  'IS NULL': 'isNull',
  'IS NOT NULL': 'isNotNull',
};

function tableOf(parameters: Parameters, item: Item): Value {
  const [schema, table] = [item.optional(parameters.raw('schema')) ?? 'public', item.optional(parameters.raw('table'))];
  return table && (schema === 'public' ? table : textOf([schema, '.', table]));
}

function select({ parameters }: NodeContext, item: Item): Fields {
  const where = parameters.rows('where.values').map((row) => {
    const condition = row.choice('condition', ['equal', '>', '>=', '<', '<=', 'IS NULL', 'IS NOT NULL']);
    const value = row.raw('value', '');
    return {
      column: item.optional(row.raw('column')),
      operator: OPERATORS[condition],
      value: condition.startsWith('IS') ? undefined : item.value(value),
    };
  });
  const [sort, secondSort] = parameters.rows('sort.values');
  if (secondSort) throw new Unconvertible('It sorts by several columns');
  const columns = [parameters.fixed('options.outputColumns', [])].flat().map(String);
  const limit = parameters.raw('limit', 50);
  return {
    where,
    match: parameters.choice('combineConditions', ['AND', 'OR']) === 'OR' ? 'any' : undefined,
    columns: columns.length === 0 || columns.includes('*') ? undefined : columns,
    orderBy: item.optional(sort?.raw('column')),
    order: sort?.choice('direction', ['ASC', 'DESC']) === 'DESC' ? 'descending' : undefined,
    limit: parameters.flag('returnAll') ? undefined : item.value(limit),
  };
}

function write({ parameters, version }: NodeContext, item: Item, isInsert: boolean): Fields {
  if (version < 2 && isInsert) {
    parameters.choice('returnFields', ['*']);
    const columns = parameters.names('columns');
    if (columns.some((name) => name.includes(':'))) throw new Unconvertible('It casts its columns');
    return { rows: [Object.fromEntries(columns.map((name) => [name, member(item.json, name)]))] };
  }
  if (version < 2.2) throw new Unconvertible('Before version 2.2, PostgreSQL maps its columns in another way');
  const isAutomatic =
    parameters.choice('columns.mappingMode', ['defineBelow', 'autoMapInputData']) === 'autoMapInputData';
  const mapped = parameters.raw('columns.value');
  const keys = [parameters.fixed('columns.matchingColumns', [])].flat().map(String);
  parameters.ignore('columns.schema', 'columns.attemptToConvertTypes', 'columns.convertFieldsToString');
  if (!isInsert && keys.length === 0) throw new Unconvertible('It names no column to match on');
  return {
    rows: [isAutomatic ? item.json : item.value(isObject(mapped) ? mapped : {})],
    ...(isInsert ? { skipExisting: parameters.flag('options.skipOnConflict') || undefined } : { matchOn: keys }),
  };
}

export function workOnTable(node: NodeContext, operation: 'select' | 'insert' | 'update' | 'upsert'): Stream {
  if (operation === 'update') node.note('attention', 'An item that matches no row is dropped, where n8n failed');
  if (operation !== 'select' && node.input.list)
    node.note('attention', 'Each item is written by itself, so those before a failure stay written');
  return perItem(node, {
    type: `postgres/${operation}`,
    connection: node.connection(['postgres']),
    config: (item) => ({
      table: tableOf(node.parameters, item),
      ...(operation === 'select' ? select(node, item) : write(node, item, operation === 'insert')),
    }),
    gives: (output) => ({ list: js`${output}.rows` }),
  });
}
