import type { GoogleValues } from '../_google/connection.ts';
import { ActionError, defineTrigger, field, type PollContext, z } from '../_sdk/index.ts';
import { Columns, comparable, ROW_NUMBER } from './columns.ts';
import { connection } from './connection.ts';
import { columnChoices, headerRowField, readAsField, rowOutput, sheetFields, sheetOptions } from './fields.ts';
import { compareRows, markOf, splitMarks } from './row-changes.ts';
import { Sheet, type SheetRow } from './sheet.ts';

/** Each takes 16 bytes of the cursor. */
const MOST_ROWS = 50_000;
const TESTED_ROWS = 5;

const watchInput = z.object({
  ...sheetFields,
  keyColumn: field
    .remoteSelect('Key column', {
      description: 'Tells one row from another, so a row counts once this is filled. The first column by default',
    })
    .optional(),
  readAs: readAsField,
  headerRow: headerRowField,
});

type WatchInput = z.output<typeof watchInput> & { columns?: string[] };

const cursorSchema = z.object({
  /** With `count`, makes ids that no earlier start of the trigger has used. */
  startedAt: z.number(),
  count: z.number(),
  key: z.string(),
  columns: z.array(z.string()),
  marks: z.string(),
});

type Cursor = z.output<typeof cursorSchema>;

const output = z.object({ row: rowOutput, isNew: z.boolean() });

/** Rows that were given tick boxes ahead of use hold `false`. */
const isFilled = (value: unknown) => value !== '' && value !== false && value !== 'FALSE';

async function readSheet(input: WatchInput, { http }: PollContext, before?: Cursor) {
  // In one request, since a row that moved between two pages would seem gone, and later new.
  const { rows: all } = await new Sheet(http, input).readRows(input.headerRow, undefined, input.readAs);
  const columns = new Columns(all.shift()?.cells ?? []);
  const filled = all.filter(({ cells }) => cells.some(isFilled));
  if (filled.length > MOST_ROWS)
    throw new ActionError('The sheet has more than the 50,000 rows that a trigger can watch');
  if (filled.length === 0 && columns.named.length === 0) return { columns, rows: [], key: '', marks: [] };

  // A default key stays with its column when another is put in front of it.
  const keyIndex = input.keyColumn
    ? columns.require(input.keyColumn)
    : (columns.find(before?.key ?? '') ?? columns.firstNamedIndex);
  const rows = input.keyColumn ? filled.filter(({ cells }) => comparable(cells[keyIndex]) !== '') : filled;
  const watched = input.columns?.length ? input.columns.map((name) => columns.names[columns.require(name)]) : undefined;
  const contentOf = (row: SheetRow) =>
    Object.entries(columns.toRow(row))
      .filter(([name, value]) => name !== ROW_NUMBER && isFilled(value) && (watched?.includes(name) ?? true))
      .sort(([a], [b]) => (a < b ? -1 : 1));
  const marks = rows.map((row) => markOf(comparable(row.cells[keyIndex]), JSON.stringify(contentOf(row))));
  return { columns, rows, key: columns.names[keyIndex] ?? '', marks };
}

function verdictsOn(before: Cursor, now: Pick<Cursor, 'key' | 'columns'>, marks: string[]) {
  const earlier = splitMarks(before.marks);
  // With the key's column gone, only the count of rows says anything.
  if (now.key !== before.key) return marks.map((_, index) => (index < earlier.length ? 'same' : 'new'));
  // A column that was renamed or deleted is no change to each row.
  const lostColumn = before.columns.some((name) => !now.columns.includes(name));
  return compareRows(earlier, marks).map((verdict) => (lostColumn && verdict === 'changed' ? 'same' : verdict));
}

async function pollRows(input: WatchInput, context: PollContext<GoogleValues>, wanted: string[]) {
  const before = cursorSchema.safeParse(context.cursor).data;
  const { columns, rows, key, marks } = await readSheet(input, context, before);
  const toItem = (id: string, row: SheetRow, isNew: boolean) => ({ id, data: { row: columns.toRow(row), isNew } });
  if (context.mode === 'test')
    return { items: rows.slice(-TESTED_ROWS).map((row) => toItem(String(row.number), row, wanted.includes('new'))) };

  const state = { key, columns: columns.named, marks: marks.join('') };
  if (!before) return { items: [], cursor: { startedAt: Date.now(), count: 0, ...state } };
  const { startedAt, count, ...earlierState } = before;
  if (JSON.stringify(state) === JSON.stringify(earlierState)) return { items: [] };

  const verdicts = verdictsOn(before, state, marks);
  const items = rows.flatMap((row, index) => {
    const verdict = verdicts[index] ?? 'same';
    return wanted.includes(verdict) ? [toItem(`${startedAt}/${count}/${row.number}`, row, verdict === 'new')] : [];
  });
  return { items, cursor: { startedAt, count: count + 1, ...state } };
}

const options = { ...sheetOptions, keyColumn: columnChoices };

export const newRow = defineTrigger({
  slug: 'new-row',
  label: 'New row in Google Sheets',
  description: 'Starts a run for each row that is added to a sheet',
  keywords: ['row added', 'form response', 'google forms'],
  connection,
  every: '1m',
  input: watchInput,
  output,
  options,
  poll: (input, context) => pollRows(input, context, ['new']),
});

export const changedRow = defineTrigger({
  slug: 'changed-row',
  label: 'Changed row in Google Sheets',
  description: 'Starts a run for each row of a sheet in which a cell changes',
  keywords: ['row updated', 'edited', 'modified'],
  connection,
  every: '1m',
  input: watchInput.extend({
    columns: field.list('Columns to watch', { description: 'All of them by default' }).optional(),
    includeNew: field.boolean('New rows too').default(false),
  }),
  output,
  options,
  poll: (input, context) => pollRows(input, context, input.includeNew ? ['changed', 'new'] : ['changed']),
});
