import { ActionError, nameColumns } from '../../_sdk/index.ts';
import { countPreamble } from '../csv/preamble.ts';
import type { SheetRow } from './sheet.ts';

/** As many as the search for a header looks at. */
const SAMPLE_ROWS = 200;

const textsOf = ({ cells }: SheetRow) => cells.map((cell) => String(cell ?? ''));

/** Titles and notes are told from the header as in a CSV file, where each line is as wide as the table. */
function countRowsAboveHeader(rows: SheetRow[], width: number): number {
  const records = rows.slice(0, SAMPLE_ROWS).map((row, index) => ({
    cells: [...textsOf(row), ...Array<string>(width - row.cells.length).fill('')],
    line: row.number,
    followsGap: row.number > (rows[index - 1]?.number ?? 0) + 1,
  }));
  try {
    return countPreamble(records);
  } catch (error) {
    if (!(error instanceof ActionError)) throw error;
    throw new ActionError('It is unclear which row is the header and which a title. Set "headerRow"');
  }
}

/** A table need not begin in column A. */
function withoutLeftMargin(rows: SheetRow[]): SheetRow[] {
  const margin = rows.reduce(
    (least, { cells }) =>
      Math.min(
        least,
        cells.findIndex((cell) => cell !== null),
      ),
    Number.POSITIVE_INFINITY,
  );
  return margin === 0 ? rows : rows.map(({ number, cells }) => ({ number, cells: cells.slice(margin) }));
}

export function toTable(sheetRows: SheetRow[], { header, headerRow }: { header: boolean; headerRow?: number }) {
  const all = header ? withoutLeftMargin(sheetRows) : sheetRows;
  const width = all.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  let start = 0;
  if (headerRow) start = all.filter(({ number }) => number < headerRow).length;
  else if (header) start = countRowsAboveHeader(all, width);

  const rows = all.slice(start);
  const headerCells = header ? rows.splice(0, 1).flatMap(textsOf) : [];
  const isUsed = (index: number) =>
    !header || headerCells[index] || rows.some(({ cells }) => (cells[index] ?? null) !== null);
  const columns = [...nameColumns(headerCells, width).entries()].filter(([index]) => isUsed(index));
  return {
    rows: rows.map(({ cells }) => Object.fromEntries(columns.map(([index, name]) => [name, cells[index] ?? null]))),
    columns: columns.map(([, name]) => name),
    count: rows.length,
    skipped: all.slice(0, start).map((row) => textsOf(row).filter(Boolean).join(' ')),
  };
}
