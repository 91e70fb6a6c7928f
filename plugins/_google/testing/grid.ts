import { refuse } from './refusals.ts';

// The cells of one sheet. Each is text, a number, a boolean, or {formula}, {date} or {shown, value}.

const isEmpty = (cell) => cell === undefined || cell === '';
const indexOf = (letters) =>
  [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
const lettersOf = (index) =>
  (index < 26 ? '' : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** What a cell becomes when a person types the value into it. */
function entered(value) {
  if (typeof value !== 'string') return value;
  if (value.startsWith("'")) return value.slice(1);
  if (/^-?\d+(\.\d+)?$/.test(value)) return Number(value);
  if (/^[=+-]./.test(value)) return { formula: value };
  if (/^\d{4}-\d\d-\d\d$/.test(value)) return { date: value };
  return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : value;
}

function rendered(cell = '', { valueRenderOption = 'FORMATTED_VALUE', dateTimeRenderOption }) {
  const isFormatted = valueRenderOption === 'FORMATTED_VALUE';
  if (cell.date)
    return isFormatted || dateTimeRenderOption === 'FORMATTED_STRING'
      ? cell.date
      : Date.parse(cell.date) / 864e5 + 25_569;
  if (cell.formula && valueRenderOption === 'FORMULA') return cell.formula;
  const value = typeof cell === 'object' ? (cell.value ?? '#NAME?') : cell;
  if (!isFormatted) return value;
  return cell.shown ?? (typeof value === 'boolean' ? String(value).toUpperCase() : String(value));
}

export class Grid {
  constructor(title, sheetId, rows = [], { rowCount = 1000, columnCount = 26, frozenRowCount = 0 } = {}) {
    Object.assign(this, {
      title,
      sheetId,
      rows,
      columnCount,
      frozenRowCount,
      spareRows: Math.max(0, rowCount - rows.length),
    });
  }

  /** It follows `rows`, so that a test can push and splice those. */
  get rowCount() {
    return this.rows.length + this.spareRows;
  }

  /** From 0, with both ends included, and cut to the sheet's size. */
  area(cells) {
    const match = /^([a-z]{0,3})(\d*)(?::([a-z]{0,3})(\d*))?$/i.exec(cells);
    if (!match) refuse(400, `Unable to parse range: ${this.title}!${cells}`);
    const [, fromColumn, fromRow, toColumn = fromColumn, toRow = fromRow] = match;
    const [top, left] = [Number(fromRow || 1) - 1, indexOf(fromColumn || 'A')];
    if (top >= this.rowCount || left >= this.columnCount)
      refuse(
        400,
        `Range (${this.title}!${cells}) exceeds grid limits. Max rows: ${this.rowCount}, max columns: ${this.columnCount}`,
      );
    const bottom = Math.min(toRow ? toRow - 1 : Number.POSITIVE_INFINITY, this.rowCount - 1);
    return { top, left, bottom, right: Math.min(indexOf(toColumn || 'ZZZ'), this.columnCount - 1) };
  }

  nameOf({ top, left, bottom, right }) {
    const end = top === bottom && left === right ? '' : `:${lettersOf(right)}${bottom + 1}`;
    return `'${this.title.replaceAll("'", "''")}'!${lettersOf(left)}${top + 1}${end}`;
  }

  /** Empty cells at the end of a row, and empty rows at the end, are left out. */
  read({ top, left, bottom, right }, options) {
    const rows = Array.from(this.rows.slice(top, bottom + 1), (row = []) => {
      const cells = Array.from(row.slice(left, right + 1), (cell) => rendered(cell, options));
      return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
    });
    return rows.slice(0, rows.findLastIndex((cells) => cells.length > 0) + 1);
  }

  write({ top, left }, values, inputOption) {
    if (!['RAW', 'USER_ENTERED'].includes(inputOption)) refuse(400, "'valueInputOption' is required but not specified");
    for (const value of values.flat(1)) {
      if (typeof value === 'object' && value !== null) refuse(400, 'Invalid values: struct_value');
      if (value?.length > 50_000)
        refuse(400, 'Your input contains more than the maximum of 50000 characters in a single cell.');
    }
    const width = values.reduce((most, row) => Math.max(most, row.length), 1);
    if (left + width > this.columnCount) refuse(400, `Range (${this.title}) exceeds grid limits.`);
    while (this.rows.length < top + values.length) {
      this.rows.push([]);
      this.spareRows = Math.max(0, this.spareRows - 1);
    }
    for (const [down, cells] of values.entries()) {
      const row = this.rows[top + down];
      for (const [across, value] of cells.entries()) {
        if (value === null) continue;
        while (row.length < left + across) row.push('');
        row[left + across] = inputOption === 'RAW' ? value : entered(value);
      }
    }
    return { top, left, bottom: top + values.length - 1, right: left + width - 1 };
  }

  /** Appends below the last block of filled rows in the area, from that block's first column. */
  append(area, values, { valueInputOption, insertDataOption }) {
    const firstFilled = this.rows.map((row, index) =>
      index < area.top
        ? -1
        : row.findIndex((cell, column) => column >= area.left && column <= area.right && !isEmpty(cell)),
    );
    const last = firstFilled.findLastIndex((column) => column >= 0);
    const block = firstFilled.slice(0, last + 1);
    const columns = block.slice(block.lastIndexOf(-1) + 1);
    const left = last < 0 ? area.left : columns.reduce((least, column) => Math.min(least, column));
    const top = last < 0 ? area.top : last + 1;
    if (insertDataOption === 'INSERT_ROWS' && top <= this.rows.length)
      this.rows.splice(top, 0, ...values.map(() => []));
    this.columnCount = values.reduce((most, row) => Math.max(most, left + row.length), this.columnCount);
    return this.write({ top, left }, values, valueInputOption);
  }

  clear({ top, left, bottom, right }) {
    for (const row of this.rows.slice(top, bottom + 1)) row.fill('', left, right + 1);
  }

  deleteRows(start, end) {
    if (end - start >= this.rowCount - this.frozenRowCount)
      refuse(400, 'Invalid requests[0].deleteDimension: Sorry, it is not possible to delete all non-frozen rows.');
    this.rows.splice(start, end - start);
  }
}
