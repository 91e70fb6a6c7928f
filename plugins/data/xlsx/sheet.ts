import { unzipSync } from 'fflate';
import { readXlsx, streamXlsxRows } from 'hucre/xlsx';
import { ActionError, messageOf } from '../../_sdk/index.ts';

export type Cell = string | number | boolean | null;

export interface SheetRow {
  /** As the spreadsheet numbers it, from 1. */
  number: number;
  cells: Cell[];
}

const MOST_UNPACKED_BYTES = 50 * 2 ** 20;
const MOST_CELLS = 500_000;
/** An empty entry packs into a few bytes. */
const EMPTY_ENTRY_BYTES = 32;
/** Spreadsheets count days from here, and a time of day or a duration is stored as a date just after it. */
const DAY_ZERO = { 1900: Date.UTC(1899, 11, 31), 1904: Date.UTC(1904, 0, 1) };
const LONGEST_DURATION_MS = 59 * 86_400_000;

/** The reader holds each entry to the size that the archive states, so the stated sizes bound the work. */
function checkArchive(bytes: Uint8Array): void {
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw new ActionError('This is an .xls file, or a workbook with a password. Save it as .xlsx without one');
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b)
    throw new ActionError('This is not an .xlsx workbook. For CSV, use "Parse CSV"');
  let unpacked = 0;
  unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (originalSize === 0 && size > EMPTY_ENTRY_BYTES) throw new Error(`"${name}" misstates its size`);
      unpacked += originalSize;
      return false;
    },
  });
  if (unpacked > MOST_UNPACKED_BYTES)
    throw new ActionError('The workbook unpacks to more than the limit of 50 MB. Save the sheet as CSV');
}

/** A cell has no time zone, so its text has none. */
function dateText(date: Date, dayZero: number): string {
  // Fractions of a day are rarely a whole number of seconds.
  const instant = Math.round(date.getTime() / 1000) * 1000;
  const [day = '', time = ''] = new Date(instant).toISOString().slice(0, 19).split('T');
  const elapsed = instant - dayZero;
  if (elapsed >= 0 && elapsed < LONGEST_DURATION_MS)
    return String(Math.floor(elapsed / 3_600_000)).padStart(2, '0') + time.slice(2);
  return time === '00:00:00' ? day : `${day}T${time}`;
}

function toCell(value: Cell | Date | undefined, dayZero: number): Cell {
  if (value instanceof Date) return dateText(value, dayZero);
  // Spreadsheets show 15 digits, and store 0.1 + 0.2 with the noise that lies beyond them.
  if (typeof value === 'number' && !Number.isInteger(value)) return Number(value.toPrecision(15));
  return (typeof value === 'string' ? value.trim() || null : value) ?? null;
}

async function chooseSheet(bytes: Uint8Array, wanted: string | undefined) {
  const all: { name: string; index: number; hidden?: boolean; veryHidden?: boolean }[] = [];
  const noteSheet = (sheet: (typeof all)[number]) => {
    all.push(sheet);
    return false;
  };
  const { dateSystem = '1900' } = await readXlsx(bytes, { sheets: noteSheet });
  // Two sheets of a workbook never differ by case alone.
  const chosen = wanted
    ? all.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase())
    : all.find(({ hidden, veryHidden }) => !hidden && !veryHidden);
  const sheets = all.map(({ name }) => name);
  if (!chosen) throw new ActionError(`There is no sheet "${wanted ?? ''}". The workbook has: ${sheets.join(', ')}`);
  return { chosen, sheets, dayZero: DAY_ZERO[dateSystem] };
}

async function readRows(bytes: Uint8Array, sheet: number, dayZero: number): Promise<SheetRow[]> {
  const rows: SheetRow[] = [];
  let width = 0;
  for await (const { index, values } of streamXlsxRows(bytes, { sheet })) {
    const cells = Array.from(values, (value) => toCell(value, dayZero));
    cells.length = cells.findLastIndex((cell) => cell !== null) + 1;
    if (cells.length === 0) continue;
    rows.push({ number: index + 1, cells });
    width = Math.max(width, cells.length);
    if (rows.length * width > MOST_CELLS)
      throw new ActionError(`The sheet is over the limit of ${MOST_CELLS} cells. Save it as CSV`);
  }
  return rows;
}

/** The rows of one sheet that are not empty. A formula gives the value that was last saved for it. */
export async function readSheet(bytes: Uint8Array, wanted: string | undefined) {
  try {
    checkArchive(bytes);
    const { chosen, sheets, dayZero } = await chooseSheet(bytes, wanted);
    return { rows: await readRows(bytes, chosen.index, dayZero), sheet: chosen.name, sheets };
  } catch (error) {
    if (error instanceof ActionError) throw error;
    throw new ActionError(`The file is damaged, or is not an .xlsx workbook: ${messageOf(error)}`);
  }
}
