import { ActionError, nameColumns, toText } from '../_sdk/index.ts';

export type Cell = string | number | boolean;

/** The name under which every row has its number in the sheet. */
export const ROW_NUMBER = 'row_number';
const LISTED_NAMES = 30;

/** How cells are compared: 7 is "7", and spaces around text do not count. */
export const comparable = (value: unknown) => toText(value).trim();

const simplified = (name: string) => name.replace(/\s+/g, ' ').trim().toLowerCase();

/** The letters of a column, counted from 0. */
export function columnLetters(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnLetters(Math.floor(index / 26) - 1) + letter;
}

/** A sheet's columns, by the names in its header row. */
export class Columns {
  /** By position. A column with an empty header is `column_3`, and a second "Name" is `Name_2`. */
  readonly names: string[];
  readonly #header: string[];

  constructor(header: readonly Cell[]) {
    this.#header = header.map(comparable);
    this.names = nameColumns(this.#header, header.length, [ROW_NUMBER]);
  }

  /** Those that have a header. */
  get named(): string[] {
    return this.names.filter((_, index) => this.#header[index]);
  }

  get firstNamedIndex(): number {
    return Math.max(0, this.#header.findIndex(Boolean));
  }

  /** A name that differs in case or spaces will do, as long as it fits one column alone. */
  find(name: string): number | undefined {
    const exact = this.names.indexOf(name);
    if (exact >= 0) return exact;
    const alike = [...this.names.keys()].filter((index) => simplified(this.names[index] ?? '') === simplified(name));
    if (alike.length === 1) return alike[0];
    // Rows have these for cells past the header's end.
    const unnamed = Number(/^column_(\d{1,4})$/.exec(name)?.[1]) - 1;
    return unnamed >= this.names.length ? unnamed : undefined;
  }

  require(name: string, advice = ''): number {
    const index = this.find(name);
    if (index !== undefined) return index;
    const { named } = this;
    const listed = named.slice(0, LISTED_NAMES).map((known) => JSON.stringify(known));
    const known = named.length > 0 ? `Its columns are ${listed.join(', ')}` : 'Its header row is empty';
    throw new ActionError(`The sheet has no column ${JSON.stringify(name)}. ${known}${advice}`);
  }

  /** A column with no header is left out where its cell is empty. */
  toRow({ number, cells }: { number: number; cells: readonly Cell[] }) {
    const width = Math.max(cells.length, this.names.length);
    const names = width > this.names.length ? nameColumns(this.#header, width, [ROW_NUMBER]) : this.names;
    const entries = names.flatMap((name, index): [string, Cell][] => {
      const cell = cells[index] ?? '';
      return this.#header[index] || cell !== '' ? [[name, cell]] : [];
    });
    return { ...Object.fromEntries(entries), [ROW_NUMBER]: number };
  }
}
