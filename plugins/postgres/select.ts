import { ActionError, defineAction, field, toText, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { withDatabase } from './database.ts';
import { execute } from './execute.ts';
import { DEFAULT_ROWS, MOST_ROWS, resultSchema } from './results.ts';
import type { Statement } from './statements.ts';
import {
  columnChoices,
  columnOf,
  columnsField,
  describeTable,
  quoted,
  type Table,
  tableChoices,
  tableField,
  valueFor,
} from './table.ts';

const SIGNS = {
  equals: '=',
  notEquals: 'is distinct from',
  greaterThan: '>',
  greaterThanOrEqual: '>=',
  lessThan: '<',
  lessThanOrEqual: '<=',
} as const;
const WITH_VALUE = [...(Object.keys(SIGNS) as (keyof typeof SIGNS)[]), 'contains', 'startsWith', 'isOneOf'] as const;

const conditionSchema = z.object({
  column: field.remoteSelect('Column').min(1),
  operator: field.select('Operator', ['isNull', 'isNotNull', ...WITH_VALUE]).default('equals'),
  value: z
    .unknown()
    .meta({ title: 'Value', widget: 'text', showWhen: { operator: [...WITH_VALUE] } })
    .optional(),
});

const input = z.object({
  table: tableField,
  where: z.array(conditionSchema).meta({ title: 'Conditions', description: 'Without any, every row' }).optional(),
  match: field.select('Rows must meet', ['all', 'any']).default('all'),
  columns: columnsField('Columns', 'Without them, every column'),
  orderBy: field.remoteSelect('Order by', { description: 'Without it, the primary key' }).optional(),
  order: field.select('Order', ['ascending', 'descending']).default('ascending'),
  limit: field
    .number('Limit', { description: `Without one, more than ${DEFAULT_ROWS} rows fail the step` })
    .int()
    .min(1)
    .max(MOST_ROWS)
    .optional(),
  offset: field.number('Rows to skip', { group: 'Advanced' }).int().min(0).default(0),
});

/** `bind` adds a parameter, and gives its placeholder. */
function conditionSql(
  table: Table,
  condition: z.infer<typeof conditionSchema>,
  bind: (value: unknown) => string,
): string {
  const { operator, value } = condition;
  const column = columnOf(table, condition.column);
  const name = quoted(column);
  if (operator === 'isNull') return `${name} is null`;
  if (operator === 'isNotNull') return `${name} is not null`;
  // Leaving the condition out would give every row.
  if (value === undefined) throw new ActionError(`The condition on "${column.name}" has no value`);
  if (operator === 'contains' || operator === 'startsWith') {
    const pattern = `${operator === 'contains' ? '%' : ''}${toText(value).replace(/[\\%_]/g, '\\$&')}%`;
    return `${name}::text ilike ${bind(value === null ? null : pattern)}`;
  }
  if (operator !== 'isOneOf') return `${name} ${SIGNS[operator]} ${bind(valueFor(column, value))}`;
  const values: unknown[] = typeof value === 'string' ? value.split(',').map((item) => item.trim()) : [value].flat();
  return `${name} = any(${bind(values.map((item) => valueFor(column, item)))})`;
}

function selectStatement(
  table: Table,
  { where = [], match, columns, orderBy, order, limit, offset }: z.infer<typeof input>,
): Statement {
  const parameters: unknown[] = [];
  const conditions = where.map((condition) => conditionSql(table, condition, (value) => `$${parameters.push(value)}`));
  const chosen = columns?.length ? columns.map((name) => quoted(columnOf(table, name))).join(', ') : '*';
  // The key settles ties, so that pages neither overlap nor skip rows.
  const sortColumns = [...(orderBy ? [columnOf(table, orderBy)] : []), ...table.columns.filter(({ isKey }) => isKey)];
  const sortKeys = sortColumns.map((column) => {
    const nulls = column.isKey ? '' : ' nulls last';
    return `${quoted(column)}${order === 'descending' ? ' desc' : ''}${nulls}`;
  });
  if (sortKeys.length === 0 && (order === 'descending' || offset > 0))
    throw new ActionError(`The table "${table.name}" has no primary key to order by. Set "orderBy"`);
  const clauses = [
    `select ${chosen} from ${table.sql}`,
    conditions.length > 0 && `where ${conditions.join(match === 'all' ? ' and ' : ' or ')}`,
    sortKeys.length > 0 && `order by ${sortKeys.join(', ')}`,
    `limit ${limit ?? DEFAULT_ROWS + 1} offset ${offset}`,
  ];
  const places = parameters.map(() => ({ isStored: false, mayBeJsonKey: false }));
  return { text: clauses.filter(Boolean).join(' '), parameters, places };
}

export const select = defineAction({
  slug: 'select',
  label: 'Find rows',
  description: 'Reads the rows of a table that meet conditions, with no SQL to write',
  keywords: ['select', 'get rows', 'search', 'look up', 'read table'],
  connection,
  input,
  output: resultSchema,
  display: [{ as: 'table', path: 'rows' }],
  options: { table: tableChoices, where: columnChoices, columns: columnChoices, orderBy: columnChoices },

  run: (given, context) =>
    withDatabase(context, async (sql) => {
      const statements = [selectStatement(await describeTable(sql, given.table), given)];
      const { signal, limits } = context;
      const bounds = {
        maxRows: given.limit ?? DEFAULT_ROWS,
        maxBytes: limits.valueBytes,
        signal,
        advice: 'Set "limit"',
      };
      const [result] = await execute(sql, { begin: 'begin read only', end: 'rollback', statements }, bounds);
      return result ?? { rows: [], count: 0 };
    }),
});
