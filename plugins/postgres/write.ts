import { type ActionContext, ActionError, defineAction, field, z } from '../_sdk/index.ts';
import { type Batch, keyColumns, ORDINAL, type Row, statementOver, toBatches } from './batches.ts';
import { connection } from './connection.ts';
import { withDatabase } from './database.ts';
import { execute, type Result } from './execute.ts';
import { resultSchema, rowsSchema } from './results.ts';
import {
  type Column,
  columnChoices,
  columnsField,
  describeTable,
  quoted,
  type Table,
  tableChoices,
  tableField,
} from './table.ts';

const rowSchema = z.record(z.string(), z.unknown());

const writeInput = z.object({
  table: tableField,
  rows: z.union([rowSchema, z.array(rowSchema)], 'Give an object whose keys are columns, or a list of those').meta({
    title: 'Rows',
    description: 'One row, by column, or a list of rows from an earlier step',
    widget: 'key-value',
    examples: ['{{ steps.parse.rows }}'],
  }),
  columns: columnsField('Columns to write', 'Without them, every field of a row must be a column'),
  returnRows: field.boolean('Give the rows as they were stored', { group: 'Advanced' }).default(true),
});
const matchingInput = writeInput.extend({
  matchOn: columnsField('Match on', 'The columns that identify a row. Without them, the primary key'),
});

const display = [{ as: 'table', path: 'rows' }] as const;
const options = { table: tableChoices, columns: columnChoices };
const listOf = (columns: Column[]) => columns.map(quoted).join(', ');

interface Plan {
  batches: Batch[];
  sqlFor(batch: Batch, source: string): string;
}

/** Runs a statement for each batch, in one transaction. Gives each result with its batch's positions. */
function runBatches(
  { table: name, rows: given }: z.infer<typeof writeInput>,
  context: ActionContext<{ url: string }>,
  plan: (table: Table, rows: Row[]) => Plan,
): Promise<(Result & Pick<Batch, 'positions'>)[]> {
  const rows = [given].flat();
  return withDatabase(context, async (sql) => {
    const { batches, sqlFor } = plan(await describeTable(sql, name), rows);
    const statements = batches.map((batch) => statementOver(batch, rows, (source) => sqlFor(batch, source)));
    const bounds = { maxRows: Number.POSITIVE_INFINITY, maxBytes: context.limits.valueBytes, signal: context.signal };
    const results = await execute(sql, { begin: 'begin', end: 'commit', statements }, bounds);
    return results.map((result, index) => ({ ...result, positions: batches[index]?.positions ?? [] }));
  });
}

const inOrder = (placed: { row: Row; position: number }[]) =>
  placed.sort((a, b) => a.position - b.position).map(({ row }) => row);
const totalOf = (results: Result[]) => results.reduce((total, { count }) => total + count, 0);

/** An insert gives its rows in the order that it took them, so they can be put back among those of other batches. */
function insertedRows(results: (Result & Pick<Batch, 'positions'>)[]): Result {
  const placed = results.flatMap(({ rows, positions }) =>
    rows.map((row, index) => ({ row, position: positions[index] ?? 0 })),
  );
  return { rows: inOrder(placed), count: totalOf(results) };
}

function insertSql(table: Table, { columns }: Batch, source: string, onConflict: string, returnRows: boolean): string {
  const names = listOf(columns);
  const selection = `select ${names} from ${source} order by "${ORDINAL}"`;
  return `insert into ${table.sql} (${names}) ${selection} ${onConflict} ${returnRows ? 'returning *' : ''}`;
}

export const insert = defineAction({
  slug: 'insert',
  label: 'Insert rows',
  description: 'Adds rows to a table, with no SQL to write',
  keywords: ['add row', 'create record', 'save to database', 'import'],
  connection,
  input: writeInput.extend({
    skipExisting: field.boolean('Skip rows whose unique key is already there').default(false),
  }),
  output: resultSchema,
  display,
  options,

  async run(input, context) {
    const onConflict = input.skipExisting ? 'on conflict do nothing' : '';
    const results = await runBatches(input, context, (table, rows) => ({
      batches: toBatches(table, rows, input.columns),
      sqlFor: (batch, source) => insertSql(table, batch, source, onConflict, input.returnRows),
    }));
    return insertedRows(results);
  },
});

export const upsert = defineAction({
  slug: 'upsert',
  label: 'Insert or update rows',
  description: 'Updates the rows whose key is in a table, and adds the others. The key needs a unique index',
  keywords: ['upsert', 'sync', 'create or update'],
  connection,
  input: matchingInput,
  output: resultSchema,
  display,
  options: { ...options, matchOn: columnChoices },

  async run(input, context) {
    const results = await runBatches(input, context, (table, rows) => {
      const keys = keyColumns(table, rows, input.matchOn);
      function sqlFor(batch: Batch, source: string): string {
        const others = batch.columns.filter((column) => !keys.includes(column));
        // A row that has only its key is still given back.
        const changes = (others.length > 0 ? others : keys).map(
          (column) => `${quoted(column)} = excluded.${quoted(column)}`,
        );
        const onConflict = `on conflict (${listOf(keys)}) do update set ${changes.join(', ')}`;
        return insertSql(table, batch, source, onConflict, input.returnRows);
      }
      return { batches: toBatches(table, rows, input.columns, keys), sqlFor };
    });
    return insertedRows(results);
  },
});

export const update = defineAction({
  slug: 'update',
  label: 'Update rows',
  description: 'Changes the rows of a table that have the same key as the given ones, with no SQL to write',
  keywords: ['edit row', 'change record', 'set column'],
  connection,
  input: matchingInput,
  output: resultSchema.extend({ unmatched: rowsSchema.describe('The given rows whose key is not in the table') }),
  display,
  options: { ...options, matchOn: columnChoices },

  async run(input, context) {
    const results = await runBatches(input, context, (table, rows) => {
      const keys = keyColumns(table, rows, input.matchOn);
      function sqlFor({ columns, positions }: Batch, source: string): string {
        const others = columns.filter((column) => !keys.includes(column));
        if (others.length === 0) throw new ActionError(`Row ${positions[0]} has nothing to change besides its key`);
        const changes = others.map((column) => `${quoted(column)} = given.${quoted(column)}`);
        const matches = keys.map((column) => `stored.${quoted(column)} = given.${quoted(column)}`);
        const returned = `given."${ORDINAL}"${input.returnRows ? ', stored.*' : ''}`;
        return `update ${table.sql} as stored set ${changes.join(', ')} from ${source} where ${matches.join(' and ')} returning ${returned}`;
      }
      return { batches: toBatches(table, rows, input.columns, keys), sqlFor };
    });
    const placed = results.flatMap(({ rows, positions }) =>
      rows.map(({ [ORDINAL]: ordinal, ...row }) => ({ row, position: positions[Number(ordinal) - 1] ?? 0 })),
    );
    const matched = new Set(placed.map(({ position }) => position));
    const unmatched = [input.rows].flat().filter((_, position) => !matched.has(position));
    return { rows: input.returnRows ? inOrder(placed) : [], count: totalOf(results), unmatched };
  },
});
