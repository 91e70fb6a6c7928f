import { fileIdOf } from '../_google/drive-files.ts';
import { defineAction, field, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { spreadsheetChoices, spreadsheetField } from './fields.ts';
import { listSheets, Sheet } from './sheet.ts';

/** As many as a sheet that is made by hand has. */
const DEFAULT_GRID = { rowCount: 1000, columnCount: 26 };

const sheetName = (title: string) => field.text(title, { example: 'Orders' }).trim().min(1).max(100);
const columnsField = field.list('Columns', { description: 'The headers of its first row' }).default([]);

const propertiesOf = (title: string, columns: string[]) => ({
  title,
  gridProperties: { ...DEFAULT_GRID, columnCount: Math.max(DEFAULT_GRID.columnCount, columns.length) },
});
const headerOf = (columns: string[]) => [
  { values: columns.map((stringValue) => ({ userEnteredValue: { stringValue } })) },
];

export const createSpreadsheet = defineAction({
  slug: 'create-spreadsheet',
  label: 'Create a Google spreadsheet',
  description: 'Makes a spreadsheet with one sheet, in My Drive',
  keywords: ['new', 'workbook'],
  connection,
  input: z.object({
    title: field.text('Title', { example: 'Orders of 2027' }).min(1),
    sheet: sheetName('Sheet').default('Sheet1'),
    columns: columnsField,
  }),
  output: z.object({ id: z.string(), url: z.string(), sheet: z.string() }),
  display: [{ as: 'link', path: 'url' }],

  async run({ title, sheet, columns }, { http }) {
    const sheets = [{ properties: propertiesOf(sheet, columns), data: [{ rowData: headerOf(columns) }] }];
    const made = await http.json(
      { url: 'spreadsheets', json: { properties: { title }, sheets } },
      z.object({ spreadsheetId: z.string(), spreadsheetUrl: z.string() }),
    );
    return { id: made.spreadsheetId, url: made.spreadsheetUrl, sheet };
  },
});

export const addSheet = defineAction({
  slug: 'add-sheet',
  label: 'Add a sheet to a Google spreadsheet',
  description: 'Adds a tab, unless there is one of that name',
  keywords: ['create', 'new tab', 'worksheet'],
  connection,
  input: z.object({ spreadsheet: spreadsheetField, name: sheetName('Name'), columns: columnsField }),
  output: z.object({ sheet: z.string(), sheetId: z.number(), created: z.boolean() }),
  options: { spreadsheet: spreadsheetChoices },

  async run({ spreadsheet, name, columns }, { http }) {
    const sheets = await listSheets(http, fileIdOf(spreadsheet));
    const existing = sheets.find(({ title }) => title.toLowerCase() === name.toLowerCase());
    if (existing) return { sheet: existing.title, sheetId: existing.sheetId, created: false };

    // With an id chosen here, the sheet and its header are made together.
    const sheetId = 1 + Math.floor(Math.random() * (2 ** 31 - 2));
    const header = { updateCells: { start: { sheetId }, rows: headerOf(columns), fields: 'userEnteredValue' } };
    await new Sheet(http, { spreadsheet, sheet: name, headerRow: 1 }).change([
      { addSheet: { properties: { sheetId, ...propertiesOf(name, columns) } } },
      ...(columns.length > 0 ? [header] : []),
    ]);
    return { sheet: name, sheetId, created: true };
  },
});
