import { isObject } from '../../../../workflow/json.ts';
import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { firstOnly } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Fields, js, lacking } from '../../syntax/code.ts';
import { MOST_ROWS, readAsOf, sheetOf } from './sheet.ts';
import { workOnRange } from './sheets-v1.ts';
import { writeRows } from './write-rows.ts';

const WRITES = { append: 'append-rows', update: 'update-rows', appendOrUpdate: 'upsert-rows' };

function whereOf({ parameters, version }: NodeContext, item: Item): Fields[] | undefined {
  const filters = parameters.rows('filtersUI.values').filter((row) => row.has('lookupColumn'));
  const matchesAny = parameters.choice('combineFilters', [version >= 4.3 ? 'AND' : 'OR', 'AND', 'OR']) === 'OR';
  const byColumn = Map.groupBy(filters, (row) => row.text('lookupColumn'));
  if (filters.length > 1 && (matchesAny ? byColumn.size > 1 : byColumn.size < filters.length))
    throw new Unconvertible(
      matchesAny ? 'It looks for rows that match any of several columns' : 'It asks one column for two values',
    );
  const wanted = [...byColumn].map(([column, rows]): Fields => {
    const values = rows.map((row) => item.text(row.raw('lookupValue')));
    return { column, value: values.length > 1 ? values : (values[0] ?? '') };
  });
  return filters.length > 0 ? wanted : undefined;
}

function read(node: NodeContext, connection: string): Stream {
  const { parameters, version } = node;
  const location = parameters.within('options.dataLocationOnSheet.values');
  location.choice('rangeDefinition', ['detectAutomatically', 'specifyRange']);
  parameters.choice('options.outputFormatting.values.date', ['FORMATTED_STRING']);
  const headerRow = location.number('headerRow', 1);
  const firstRow = location.number('firstDataRow', headerRow + 1);
  const isFiltered = parameters.rows('filtersUI.values').some((row) => row.has('lookupColumn'));
  const allMatches = parameters.text('options.returnAllMatches', 'returnFirstMatch') === 'returnAllMatches';
  const onlyFirst = parameters.flag('options.returnFirstMatch') || (isFiltered && version < 4.5 && !allMatches);
  if (!onlyFirst)
    node.note(
      'converted',
      `It reads at most ${MOST_ROWS.toLocaleString('en')} rows, and says so in its log when there are more`,
    );
  const action: Action = {
    type: 'google-sheets/read-rows',
    connection,
    config: (item) => ({
      ...sheetOf(parameters, item),
      where: whereOf(node, item),
      limit: onlyFirst ? 1 : MOST_ROWS,
      readAs: readAsOf(parameters, 'options.outputFormatting.values.general'),
      headerRow: headerRow > 1 ? headerRow : undefined,
      startRow: firstRow > headerRow + 1 ? firstRow : undefined,
    }),
    gives: (output) => ({ list: js`${output}.rows` }),
    pin: (rows) => ({ rows, count: rows.length, columns: [], hasMore: false, nextRow: null }),
  };
  // Before 4.1 it read once, however many items came in.
  return perItem(node, action, version >= 4.1 ? node.input : firstOnly(node));
}

function write(node: NodeContext, operation: keyof typeof WRITES, connection: string): Stream {
  const { parameters, version } = node;
  const isAutomatic =
    parameters.choice('columns.mappingMode', ['defineBelow', 'autoMapInputData']) === 'autoMapInputData';
  const mapped = parameters.raw('columns.value');
  const [matchColumn] = [parameters.fixed('columns.matchingColumns')].flat();
  parameters.ignore(
    'columns.schema',
    'columns.attemptToConvertTypes',
    'columns.convertFieldsToString',
    'options.useAppend',
  );
  const hasValues = isObject(mapped) && Object.keys(mapped).length > 0;
  if (!isAutomatic && !hasValues) node.note('setup', 'No column was given a value. Fill in the row');
  const makeRow = (item: Item) => item.value(hasValues ? mapped : {});

  const isParsed =
    parameters.choice('options.cellFormat', [version >= 4.1 ? 'USER_ENTERED' : 'RAW', 'USER_ENTERED', 'RAW']) ===
    'USER_ENTERED';
  const writesFormula =
    hasValues && Object.values(mapped).some((value) => typeof value === 'string' && /^=(=|\{\{\s*['"`]=)/.test(value));
  const extra = parameters.choice('options.handlingExtraData', ['insertInNewColumn', 'ignoreIt', 'error']);
  if (operation !== 'append') node.note('converted', 'It changes every row that matches, where n8n changed the first');
  const settings = (item: Item): Fields => ({
    ...sheetOf(parameters, item),
    matchColumn: operation !== 'append' && typeof matchColumn === 'string' ? matchColumn : undefined,
    writeAs: isParsed ? (writesFormula ? 'formulas' : 'parsed') : undefined,
    unknownColumns: isAutomatic ? { insertInNewColumn: 'add', ignoreIt: 'ignore', error: undefined }[extra] : undefined,
    ifMissing: operation === 'update' ? 'skip' : undefined,
  });

  const type = `google-sheets/${WRITES[operation]}`;
  return writeRows(node, { type, connection, settings, makeRow: isAutomatic ? undefined : makeRow });
}

function clear(node: NodeContext, connection: string): Stream {
  const { parameters } = node;
  const isRange = parameters.choice('clear', ['wholeSheet', 'specificRange']) === 'specificRange';
  const what = isRange ? 'range' : parameters.flag('keepFirstRow') ? 'rows' : 'everything';
  return perItem(node, {
    type: 'google-sheets/clear',
    connection,
    config: (item) => ({
      ...sheetOf(parameters, item),
      what,
      range: isRange ? item.value(parameters.raw('range', 'A:F')) : undefined,
    }),
    gives: (_, item) => ({ json: item.json }),
  });
}

function deleteRows(node: NodeContext, connection: string): Stream {
  const { parameters } = node;
  parameters.choice('toDelete', ['rows']);
  return perItem(node, {
    type: 'google-sheets/delete-rows',
    connection,
    config(item) {
      const [start, count] = [
        item.value(parameters.raw('startIndex', 2)),
        item.value(parameters.raw('numberToDelete', 1)),
      ];
      const numbers =
        count === 1 ? start : js`Array.from({ length: ${count} }, (_, offset) => Number(${start}) + offset)`;
      return { ...sheetOf(parameters, item), where: [{ column: 'row_number', value: numbers }] };
    },
    gives: () => ({ json: { success: true } }),
  });
}

function createSpreadsheet(node: NodeContext, connection: string): Stream {
  const { parameters } = node;
  parameters.choice('operation', ['create']);
  const [sheet, other] = parameters.rows('sheetsUi.sheetValues');
  if (other) throw new Unconvertible('It makes a spreadsheet with several sheets');
  return perItem(node, {
    type: 'google-sheets/create-spreadsheet',
    connection,
    config: (item) => ({ title: item.optional(parameters.raw('title')), sheet: item.optional(sheet?.raw('title')) }),
    gives: (output) => ({
      json: { spreadsheetId: js`${output}.id`, spreadsheetUrl: js`${output}.url`, ...lacking('properties', 'sheets') },
    }),
  });
}

export default defineConverter({
  kinds: ['googleSheets'],
  convert(node) {
    const { parameters } = node;
    parameters.ignore('authentication');
    const connection = node.connection(['google-sheets']);
    if (node.version < 3) return workOnRange(node, connection);
    if (parameters.choice('resource', ['sheet', 'spreadsheet']) === 'spreadsheet')
      return createSpreadsheet(node, connection);
    const operation = parameters.choice('operation', ['read', 'append', 'update', 'appendOrUpdate', 'clear', 'delete']);
    if (operation === 'read') return read(node, connection);
    if (operation === 'clear') return clear(node, connection);
    return operation === 'delete' ? deleteRows(node, connection) : write(node, operation, connection);
  },
});
