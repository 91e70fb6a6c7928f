import { ActionError } from '../../_sdk/index.ts';
import { nameColumns } from './columns.ts';
import { countPreamble } from './preamble.ts';
import { detectDelimiter, readRecords, widthOf } from './records.ts';

export interface TableOptions {
  delimiter?: string;
  header: boolean;
  headerLine?: number;
}

export function readTable(whole: string, options: TableOptions) {
  // Excel's first line `sep=;` is blanked, not cut, to keep the line numbers. Old DOS tools end a file with Ctrl-Z.
  const unmarked = whole.replace(/^\ufeff+/, '').replaceAll('\x1a', '');
  const [hint = '', hinted] = /^"?sep=(.)"?[,;]*(?=[\r\n])/i.exec(unmarked) ?? [];
  const text = unmarked.slice(hint.length);
  const delimiter = options.delimiter?.replace(/^(\\t|tab)$/i, '\t') || hinted || detectDelimiter(text);
  const all = readRecords(text, delimiter);

  const { headerLine } = options;
  const start = headerLine
    ? all.filter(({ line }) => line < headerLine).length
    : options.header
      ? countPreamble(all)
      : 0;
  const records = all.slice(start);
  const header = options.header ? records.shift() : undefined;
  const tooWide = header && records.find((record) => widthOf(record) > header.cells.length);
  if (tooWide) {
    throw new ActionError(
      `Line ${tooWide.line} has ${widthOf(tooWide)} cells, and the header has ${header.cells.length}. Put quotes around a cell that holds ${JSON.stringify(delimiter)}`,
    );
  }

  const width = records.reduce((most, record) => Math.max(most, widthOf(record)), header ? widthOf(header) : 0);
  const isUsed = (index: number) => !header || header.cells[index] || records.some(({ cells }) => cells[index]);
  const columns = [...nameColumns(header?.cells ?? [], width).entries()].filter(([index]) => isUsed(index));
  return {
    rows: records.map(({ cells }) => Object.fromEntries(columns.map(([index, name]) => [name, cells[index] ?? '']))),
    columns: columns.map(([, name]) => name),
    count: records.length,
    delimiter,
    skipped: all.slice(0, start).map(({ cells }) => cells.filter(Boolean).join(delimiter)),
  };
}
