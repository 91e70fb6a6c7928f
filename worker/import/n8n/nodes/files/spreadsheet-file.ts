import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { writeCsv } from './convert-to-file.ts';
import { readCsv } from './extract-from-file.ts';

export default defineConverter({
  kinds: ['spreadsheetFile'],
  seesWholeList: (parameters) => parameters.raw('operation') === 'toFile',
  convert(node) {
    const writes = node.parameters.choice('operation', ['fromFile', 'toFile']) === 'toFile';
    const format = node.parameters.text('fileFormat', writes ? 'xls' : 'autodetect');
    if (format !== 'csv') throw new Unconvertible(`Its format is "${format}", and only CSV is converted`);
    return writes ? writeCsv(node, 'spreadsheet.csv') : readCsv(node);
  },
});
