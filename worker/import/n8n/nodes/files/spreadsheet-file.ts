import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { writeTable } from './convert-to-file.ts';
import { readCsv, readXlsx } from './extract-from-file.ts';

export default defineConverter({
  kinds: ['spreadsheetFile'],
  seesWholeList: (parameters) => parameters.raw('operation') === 'toFile',
  convert(node) {
    const writes = node.parameters.choice('operation', ['fromFile', 'toFile']) === 'toFile';
    const format = node.parameters.text('fileFormat', writes ? 'xls' : 'autodetect');
    if (format !== 'csv' && format !== 'xlsx')
      throw new Unconvertible(`Its format is "${format}", and only CSV and XLSX are converted`);
    if (writes) return writeTable(node, format, 'spreadsheet');
    return format === 'csv' ? readCsv(node) : readXlsx(node);
  },
});
