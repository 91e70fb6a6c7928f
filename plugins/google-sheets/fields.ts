import { fileChoices, fileField, fileIdOf, type GoogleContext, isOfType } from '../_google/drive-files.ts';
import { ActionError, type Choice, field, z } from '../_sdk/index.ts';
import { ROW_NUMBER } from './columns.ts';
import { cell, listSheets, Sheet } from './sheet.ts';

export const more = { group: 'More' };

export const spreadsheetField = fileField('Spreadsheet', { example: '1BxiMVs0XRA5nFMdKvBdBZjgm' });

export const sheetFields = {
  spreadsheet: spreadsheetField,
  sheet: field.remoteSelect('Sheet', { description: 'The name on its tab', example: 'Sheet1' }).min(1),
};

export const headerRowField = field
  .number('Header row', { description: 'The row that names the columns', ...more })
  .int()
  .min(1)
  .default(1);

export const readAsField = field
  .select('Read as', ['typed', 'text', 'formulas'], {
    description: 'Typed gives numbers and ticks as such, and dates as they are shown. Text gives all as it is shown',
    ...more,
  })
  .default('typed');

export const rowOutput = z.object({ [ROW_NUMBER]: z.number() }).catchall(cell);

/** The form is given as it is written, so a field may be empty or hold a template. */
function chosen(config: Record<string, unknown>, name: string): string {
  const value = config[name];
  if (typeof value !== 'string' || value === '') throw new ActionError(`Choose the ${name} first`);
  if (value.includes('{{')) throw new ActionError(`The ${name} comes from a template, so it is known only in a run`);
  return value;
}

const toChoice = (name: string): Choice => ({ value: name, label: name });

export const spreadsheetChoices = (context: GoogleContext) => fileChoices(context, isOfType('spreadsheet'));

export const sheetOptions = {
  spreadsheet: spreadsheetChoices,
  async sheet({ http }: GoogleContext, config: Record<string, unknown>) {
    const sheets = await listSheets(http, fileIdOf(chosen(config, 'spreadsheet')));
    return sheets.map(({ title }) => toChoice(title));
  },
};

export async function columnChoices({ http }: GoogleContext, config: Record<string, unknown>): Promise<Choice[]> {
  const where = { spreadsheet: chosen(config, 'spreadsheet'), sheet: chosen(config, 'sheet') };
  const columns = await new Sheet(http, { ...where, headerRow: Number(config.headerRow) || 1 }).readColumns();
  return columns.named.map(toChoice);
}
