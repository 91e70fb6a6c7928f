import { valueAt } from '../../../../workflow/json.ts';
import { isExpression, type Parameters, unwrapLocator } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { Item } from '../../steps/item.ts';
import type { Fields } from '../../syntax/code.ts';

export const MOST_ROWS = 10_000;

/** n8n names a sheet by its id, and keeps its title beside that. Without the title, it is left to choose. */
export function sheetOf(parameters: Parameters, item: Item): Fields {
  const sheet = parameters.raw('sheetName');
  const isByName = typeof sheet === 'string' || valueAt(sheet, ['mode']) === 'name';
  if (!isByName && isExpression(unwrapLocator(sheet)))
    throw new Unconvertible("It works out its sheet's id, and sheets go by name here");
  const title = valueAt(sheet, ['cachedResultName']);
  return {
    spreadsheet: item.optional(parameters.raw('documentId')),
    sheet: isByName ? item.optional(sheet) : typeof title === 'string' ? title : undefined,
  };
}

export function readAsOf(parameters: Parameters, name: string): string | undefined {
  const rendering = parameters.choice(name, ['UNFORMATTED_VALUE', 'FORMATTED_VALUE', 'FORMULA']);
  return { UNFORMATTED_VALUE: undefined, FORMATTED_VALUE: 'text', FORMULA: 'formulas' }[rendering];
}
