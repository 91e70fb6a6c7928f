import { CsvError, parse } from 'csv-parse/sync';
import { ActionError } from '../../_sdk/index.ts';

export interface CsvRecord {
  cells: string[];
  /** The line that it starts on, from 1. */
  line: number;
  /** The line after its last, where a cell can hold line breaks. */
  nextLine?: number;
  /** There is an empty row above it. */
  followsGap: boolean;
}

export const widthOf = ({ cells }: CsvRecord) => cells.findLastIndex((cell) => cell !== '') + 1;

const DELIMITERS = [',', ';', '\t', '|'];
export const SAMPLE_RECORDS = 200;

/** Spreadsheets write `="007"` to keep the zeros. */
const unwrap = (cell: string) => /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;

interface Reading {
  /** Stops after this many rows, and takes a quote that is still open at the end for text that was cut short. */
  most?: number;
  linesBefore?: number;
}

export function forEachRecord(
  text: string,
  delimiter: string,
  { most, linesBefore = 0 }: Reading,
  visit: (record: CsvRecord) => void,
): void {
  let line = linesBefore + 1;
  let followsGap = false;
  try {
    parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record(cells: string[]) {
        const isEmpty = cells.every((cell) => cell === '');
        const nextLine = line + 1 + (cells.join().match(/\r\n?|\n/g)?.length ?? 0);
        if (!isEmpty) visit({ cells: cells.map(unwrap), line, nextLine, followsGap });
        followsGap = isEmpty;
        line = nextLine;
        return most === undefined ? null : cells;
      },
      to: most,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
    if (isOpen && most !== undefined) return;
    const cause = isOpen ? 'opens a quote that is never closed' : 'has text after a closing quote';
    throw new ActionError(`The row at line ${line} ${cause}. Inside a quoted cell, a quote is written twice`);
  }
}

/** The records down to some way below `fromLine`. */
export function readSample(text: string, delimiter: string, fromLine = 1): CsvRecord[] {
  const records: CsvRecord[] = [];
  forEachRecord(text, delimiter, { most: fromLine + SAMPLE_RECORDS }, (record) => records.push(record));
  return records;
}

/** The commonest number, and the larger of two that are as common. */
export function commonest(numbers: number[]): number {
  const groups = [...Map.groupBy(numbers, (number) => number)];
  return groups.sort(([a, as], [b, bs]) => bs.length - as.length || b - a)[0]?.[0] ?? 0;
}

/** How many records a delimiter splits into the same number of cells, and into how many. */
function fitOf(text: string, delimiter: string): { delimiter: string; even: number; width: number } {
  try {
    const widths = readSample(text, delimiter).map(({ cells }) => cells.length);
    const width = commonest(widths.filter((count) => count > 1));
    const even = widths.filter((count) => count === width).length;
    // One column, with a comma in a few of its cells.
    return { delimiter, width, even: even * 2 < widths.length && widths.at(-1) !== width ? 0 : even };
  } catch {
    return { delimiter, width: 0, even: 0 };
  }
}

export function detectDelimiter(text: string): string {
  const [best, second] = DELIMITERS.filter((delimiter) => text.includes(delimiter))
    .map((delimiter) => fitOf(text, delimiter))
    .sort((a, b) => b.even - a.even || b.width - a.width);
  if (!best || best.even === 0) return ',';
  if (second?.even === best.even && second.width === best.width) {
    throw new ActionError(
      `The cells could be separated by ${JSON.stringify(best.delimiter)} or by ${JSON.stringify(second.delimiter)}. Set "delimiter"`,
    );
  }
  return best.delimiter;
}
