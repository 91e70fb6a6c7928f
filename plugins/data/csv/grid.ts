import { ActionError } from '../../_sdk/index.ts';

function toFields(row: unknown, index: number): Record<string, unknown> {
  if (typeof row === 'object' && row !== null && !Array.isArray(row)) return { ...row };
  throw new ActionError(`Row ${index} is not an object. The rows must be all objects or all lists`);
}

/** Rows that are objects or lists, as lists of cells below their header. */
export function toGrid(rows: unknown[], wanted: string[] | undefined, header: boolean): unknown[][] {
  if (rows.every((row) => Array.isArray(row))) return header && wanted ? [wanted, ...rows] : rows;
  const records = rows.map(toFields);
  const columns = wanted ?? [...new Set(records.flatMap((record) => Object.keys(record)))];
  const body = records.map((record) => columns.map((name) => (Object.hasOwn(record, name) ? record[name] : '')));
  return header ? [columns, ...body] : body;
}
