import { fileIdOf } from '../_google/drive-files.ts';
import { hasStatus } from '../_google/errors.ts';
import { ActionError, BodyError, type Http, path, z } from '../_sdk/index.ts';
import { type Cell, Columns } from './columns.ts';

/** The last column that a sheet can have. */
export const LAST_COLUMN = 'ZZZ';
/** Keeps an answer under the limit for values, at up to 2 KB a row. */
const PAGE_ROWS = 5000;

const RENDER_OPTIONS = { typed: 'UNFORMATTED_VALUE', text: 'FORMATTED_VALUE', formulas: 'FORMULA' };
export type ReadAs = keyof typeof RENDER_OPTIONS;

export interface SheetRow {
  number: number;
  cells: Cell[];
}

export const cell = z.union([z.string(), z.number(), z.boolean()]);
const valueRange = z.object({ range: z.string(), values: z.array(z.array(cell)).default([]) });

export const sheetProperties = z.object({
  sheetId: z.number().default(0),
  title: z.string(),
  /** A sheet that is only a chart has none. */
  gridProperties: z
    .object({ rowCount: z.number(), columnCount: z.number(), frozenRowCount: z.number().default(0) })
    .optional(),
});

export async function listSheets(http: Http, spreadsheetId: string) {
  const { sheets } = await http.json(
    { url: path`spreadsheets/${spreadsheetId}`, query: { fields: 'sheets.properties' } },
    z.object({ sheets: z.array(z.object({ properties: sheetProperties })) }),
  );
  return sheets.flatMap(({ properties: { gridProperties, ...sheet } }) =>
    gridProperties ? [{ ...sheet, ...gridProperties }] : [],
  );
}

/** A range may end past the sheet's last row, and may not start there. */
export const isPastTheEnd = (error: unknown) => hasStatus(error, 400) && error.message.includes('exceeds grid limits');

/** One sheet of a spreadsheet, taken as a table under a header row. */
export class Sheet {
  readonly http: Http;
  readonly title: string;
  readonly headerRow: number;
  readonly spreadsheetId: string;

  constructor(http: Http, where: { spreadsheet: string; sheet: string; headerRow: number }) {
    this.http = http;
    this.spreadsheetId = fileIdOf(where.spreadsheet);
    this.title = where.sheet;
    this.headerRow = where.headerRow;
  }

  get url(): string {
    return path`spreadsheets/${this.spreadsheetId}`;
  }

  /** In A1 notation. The title is always quoted, or a sheet called "Q1" would be a cell. */
  range(cells: string): string {
    return `'${this.title.replaceAll("'", "''")}'!${cells}`;
  }

  valuesUrl(cells: string): string {
    return this.url + path`/values/${this.range(cells)}`;
  }

  async properties() {
    const sheets = await listSheets(this.http, this.spreadsheetId);
    const found = sheets.find(({ title }) => title.toLowerCase() === this.title.toLowerCase());
    if (found) return found;
    const titles = sheets.map(({ title }) => JSON.stringify(title)).join(', ');
    throw new ActionError(`The spreadsheet has no sheet ${JSON.stringify(this.title)}. Its sheets are ${titles}`);
  }

  /** Google says only that it cannot parse the range, so this looks whether the sheet is what is missing. */
  async explain(error: unknown): Promise<never> {
    if (hasStatus(error, 400) && error.message.includes('Unable to parse range')) await this.properties();
    throw error;
  }

  /** All or none of the requests take effect. */
  async change(requests: object[]): Promise<void> {
    await this.http.json({ url: `${this.url}:batchUpdate`, json: { requests } }, z.object({}));
  }

  /** Rows from `first` to `last`, or to the end. Empty ones at the end are left out. */
  async readRows(first: number, last?: number, readAs: ReadAs = 'typed') {
    const query = {
      valueRenderOption: RENDER_OPTIONS[readAs],
      // Or a date would be a count of days.
      dateTimeRenderOption: 'FORMATTED_STRING',
      prettyPrint: false,
    };
    try {
      const url = this.valuesUrl(`A${first}:${LAST_COLUMN}${last ?? ''}`);
      const { range, values } = await this.http.json({ url, query }, valueRange);
      const rows = values.map((cells, index): SheetRow => ({ number: first + index, cells }));
      // The answer's range stops where the sheet does.
      return { rows, mayGoOn: last !== undefined && Number(/\d+$/.exec(range)?.[0]) >= last };
    } catch (error) {
      if (isPastTheEnd(error)) return { rows: [], mayGoOn: false };
      if (error instanceof BodyError && error.tooLarge)
        throw new ActionError(`The sheet ${JSON.stringify(this.title)} is too large to read. ${error.message}`);
      return this.explain(error);
    }
  }

  async readColumns(): Promise<Columns> {
    const { rows } = await this.readRows(this.headerRow, this.headerRow);
    return new Columns(rows[0]?.cells ?? []);
  }

  /** Gives the columns, and the rows that are not empty, which are read page by page as they are wanted. */
  async readTable({ readAs, startRow = 0 }: { readAs?: ReadAs; startRow?: number } = {}) {
    const readPage = (first: number) => this.readRows(first, first + PAGE_ROWS - 1, readAs);
    // Google counts reads, so the header comes with the first page where it can.
    const hasHeader = startRow <= this.headerRow + 1 && readAs !== 'formulas';
    const start = hasHeader ? this.headerRow : Math.max(startRow, this.headerRow + 1);
    let page = await readPage(start);
    const columns = hasHeader ? new Columns(page.rows.shift()?.cells ?? []) : await this.readColumns();

    async function* rows(): AsyncGenerator<SheetRow> {
      for (let next = start + PAGE_ROWS; ; next += PAGE_ROWS) {
        yield* page.rows.filter(({ cells }) => cells.some((value) => value !== ''));
        if (!page.mayGoOn) return;
        page = await readPage(next);
      }
    }
    return { columns, rows: rows() };
  }
}
