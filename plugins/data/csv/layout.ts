import { ActionError, nameColumns } from '../../_sdk/index.ts';
import { couldBeListCells, countPreamble } from './preamble.ts';
import { type CsvRecord, detectDelimiter, readSample, SAMPLE_RECORDS, widthOf } from './records.ts';

// What the start of a file says about the rest of it.

export interface TableOptions {
  delimiter?: string;
  header: boolean;
  headerLine?: number;
}

export interface Layout {
  /** The text, less its marks. Its lines keep their numbers. */
  text: string;
  delimiter: string;
  /** The records above the table. */
  above: CsvRecord[];
  header?: CsvRecord;
  /** The first records of the table, below its header. */
  sample: CsvRecord[];
}

const LONGEST_INTRODUCTION = 20;

/** Markdown's marks around code, in which models and chats give a CSV. */
export const isFence = (record: CsvRecord) =>
  widthOf(record) === 1 && /^(`{3,}|~~~) ?[\w-]*$/.test(record.cells[0] ?? '');

/** How many records stand above the fenced text, with the fence itself. A lone fence below a table closes it. */
function countUpToFence(records: CsvRecord[]): number {
  const index = records.findIndex(isFence);
  if (index < 0 || index > LONGEST_INTRODUCTION) return 0;
  const namesLanguage = /\w/.test(records[index]?.cells[0] ?? '');
  const isClosedLater = records.findLastIndex(isFence) > index || records.length > SAMPLE_RECORDS / 2;
  return index === 0 || namesLanguage || isClosedLater ? index + 1 : 0;
}

function upToFence(records: CsvRecord[]): CsvRecord[] {
  const end = records.findIndex(isFence);
  return end < 0 ? records : records.slice(0, end);
}

export function readLayout(whole: string, options: TableOptions): Layout {
  // Excel's first line `sep=;` is blanked, not cut, to keep the line numbers. Old DOS tools end a file with Ctrl-Z.
  const unmarked = whole.replace(/^\ufeff+/, '').replaceAll('\x1a', '');
  const [hint = '', hinted] = /^"?sep=(.)"?[,;]*(?=[\r\n])/i.exec(unmarked) ?? [];
  const text = unmarked.slice(hint.length);
  const named = options.delimiter?.replace(/^(\\t|tab)$/i, '\t') || hinted;
  const delimiter = named ?? detectDelimiter(text);
  const { headerLine } = options;
  const records = readSample(text, delimiter, headerLine);

  let start = headerLine ? records.filter(({ line }) => line < headerLine).length : countUpToFence(records);
  if (options.header && !headerLine) {
    const table = upToFence(records.slice(start));
    const count = countPreamble(table);
    if (!named && couldBeListCells(table, count, delimiter)) {
      throw new ActionError(
        `Line ${table[0]?.line} could be a title, or the header of one column whose cells hold ${JSON.stringify(delimiter)}. Set "delimiter", to "," if it is one column`,
      );
    }
    start += count;
  }

  const [first, ...rest] = upToFence(records.slice(start));
  const above = records.slice(0, start);
  if (!options.header) return { text, delimiter, above, sample: first ? [first, ...rest] : [] };
  // A delimiter that the header lacks is part of the cells of its one column.
  if (!named && delimiter !== ',' && first?.cells.length === 1)
    return readLayout(whole, { ...options, delimiter: ',' });
  return { text, delimiter, above, header: first, sample: rest };
}

/** About how much JSON each row takes besides its cells, as it repeats the columns' names. */
export function rowOverhead({ header, sample }: Layout): number {
  const width = header ? widthOf(header) : Math.max(0, ...sample.map(widthOf));
  return nameColumns(header?.cells ?? [], width).reduce((size, name) => size + name.length + '"":"",'.length, 2);
}

/** Records that are no part of the table, as text. */
export const skippedLines = (records: CsvRecord[], delimiter: string) =>
  records.filter((record) => !isFence(record)).map(({ cells }) => cells.filter(Boolean).join(delimiter));
