import { ActionError } from '../../_sdk/index.ts';
import { type CsvRecord, commonest, SAMPLE_RECORDS, widthOf } from './records.ts';

// Telling a title or notes above a table from its header.

const LONGEST_PREAMBLE = 20;
const FIGURE = /^[-+]?\d[\d.,:/ T-]*%?$/;
const YEAR = /^(19|20)\d\d$/;
const NO_FIGURE = /^(n\/?a|-+|\?|null|none|unknown|tbd)$/i;

/** Names only: no figure, which is data, and no "Label:", which is a note. */
const couldBeHeader = ({ cells }: CsvRecord) =>
  cells.every((cell) => (!FIGURE.test(cell) || YEAR.test(cell)) && !cell.endsWith(':'));

/** Whether it has a name above a column of figures, which data would not. */
function isAboveFigures(record: CsvRecord, below: CsvRecord[]): boolean {
  const isNameOfFigures = (name: string, column: number) => {
    const cells = below.map(({ cells: row }) => row[column] ?? '').filter(Boolean);
    return (
      name !== '' &&
      !FIGURE.test(name) &&
      !NO_FIGURE.test(name) &&
      cells.length > 0 &&
      cells.every((cell) => FIGURE.test(cell))
    );
  };
  return couldBeHeader(record) && record.cells.some(isNameOfFigures);
}

function inDoubt(first: CsvRecord, second: CsvRecord): ActionError {
  return new ActionError(
    `Line ${first.line} could be a title or the header, and so could line ${second.line}. Set "headerLine", or "delimiter" if a cell holds one`,
  );
}

/** How many records stand above the header. */
export function countPreamble(all: CsvRecord[]): number {
  const records = all.slice(0, SAMPLE_RECORDS);
  const [first, second, third] = records;
  if (!first || !second) return 0;
  const usual = commonest(records.map(widthOf).filter((width) => width > 1));
  if (usual === 0) return second.followsGap && third && !third.followsGap && couldBeHeader(second) ? 1 : 0;

  // The header is the first wide record, unless that is a note or a later one clearly is the header.
  const top = records.slice(0, LONGEST_PREAMBLE + 1);
  const isWide = (record: CsvRecord) => widthOf(record) > usual / 2;
  const isClearHeader = (record: CsvRecord) =>
    isWide(record) && isAboveFigures(record, records.slice(records.indexOf(record) + 1));
  const firstWide = top.find(isWide);
  const afterGap = top.find((record) => record.followsGap && record !== first && isWide(record));
  if (!firstWide) return 0;
  if (
    afterGap &&
    (isClearHeader(afterGap) || (couldBeHeader(afterGap) && (afterGap === firstWide || !couldBeHeader(firstWide))))
  ) {
    return records.indexOf(afterGap);
  }

  const count = records.indexOf(firstWide);
  const next = records[count + 1];
  if (next && records.length > count + 3 && isClearHeader(next)) throw inDoubt(firstWide, next);
  if (count === 0 || isClearHeader(firstWide)) return count;
  // With no gap and no figures to go by, only a lone cell above a table that a title could not be part of is a title.
  const isPlainTitle =
    top.slice(0, count).every((record) => widthOf(record) === 1) && (usual > 2 || first.cells.length === usual);
  if (isPlainTitle && couldBeHeader(firstWide)) return count;
  throw inDoubt(first, firstWide);
}

/**
 * Whether what was taken for a title could as well be the header of one column whose cells are lists, such as
 * `red|new|sale`. Commas cannot be, since such a cell would have quotes.
 */
export function couldBeListCells(records: CsvRecord[], preamble: number, delimiter: string): boolean {
  const [title] = records;
  const [header, ...rows] = records.slice(preamble);
  if (delimiter === ',' || !title || !header || title.cells.length > 1 || preamble === 0) return false;
  if (header.followsGap || isAboveFigures(header, rows) || isRule(rows[0])) return false;
  const isData = (name: string) => /@|:\/\//.test(name) || rows.some(({ cells }) => name && cells.includes(name));
  return delimiter === '|' || /^\p{Ll}/u.test(title.cells[0] ?? '') || header.cells.some(isData);
}

/** The line of dashes below the header of a Markdown table. */
export const isRule = (record: CsvRecord | undefined) =>
  record !== undefined && record.cells.length > 1 && record.cells.every((cell) => /^(:?-{2,}:?|:-:|)$/.test(cell));
