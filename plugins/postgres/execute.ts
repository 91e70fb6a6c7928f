import type { ReservedSql, Sql } from 'postgres';
import { ActionError, messageOf } from '../_sdk/index.ts';
import { readCatalogArrays } from './catalog-arrays.ts';
import { isServerError, toActionError } from './errors.ts';
import { typedParameters } from './parameters.ts';
import type { Statement } from './statements.ts';
import type { Transaction } from './transaction.ts';

export interface Result {
  rows: Record<string, unknown>[];
  count: number;
}

interface Bounds {
  maxRows: number;
  maxBytes: number;
  /** What to do about too many rows. */
  advice?: string;
  signal: AbortSignal;
}

/** Two columns of one name, as a join gives, become `id` and `id_2`. */
function distinctNames(columns: readonly { name: string }[]): string[] {
  const names: string[] = [];
  for (const { name } of columns) {
    let distinct = name;
    for (let count = 2; names.includes(distinct); count++) distinct = `${name}_${count}`;
    names.push(distinct);
  }
  return names;
}

/** Rows are counted as they arrive, so that a huge result is refused without being held. */
async function perform(
  sql: ReservedSql,
  { text, parameters }: Statement,
  bounds: Bounds,
  used: { size: number },
): Promise<Result> {
  const { maxRows, maxBytes, signal } = bounds;
  const rows: Result['rows'] = [];
  let names: string[] | undefined;
  let excess: ActionError | undefined;

  // The extended protocol takes one statement only, whatever the text holds.
  const query = sql
    .unsafe(text, parameters as never[], { simple: false })
    .values()
    .signal(signal);
  const finished = query.forEach((list, { columns }) => {
    if (excess) return;
    names ??= distinctNames(columns);
    const row = Object.fromEntries(names.map((name, index) => [name, list[index]]));
    used.size += JSON.stringify(row).length;
    if (rows.push(row) > maxRows)
      excess = new ActionError(`The query gave more than the limit of ${maxRows} rows. ${bounds.advice}`);
    else if (used.size > maxBytes)
      excess = new ActionError(
        `The rows are over the limit of ${maxBytes / 2 ** 20} MB. Ask for fewer rows or columns`,
      );
    if (excess) query.cancel().catch(() => undefined);
  });
  const { count, columns } = await finished.catch((error: unknown) => Promise.reject(excess ?? error));
  if (excess) throw excess;
  for (const [index, name] of names?.entries() ?? []) await readCatalogArrays(sql, rows, name, columns[index]?.type);
  return { rows, count: count ?? rows.length };
}

/** A connection lost at this point may have been lost after the work was done, so trying again could do it twice. */
async function onceOnly<Value>(work: Promise<Value>): Promise<Value> {
  try {
    return await work;
  } catch (error) {
    if (isServerError(error) || error instanceof ActionError) throw error;
    throw new ActionError(
      `The connection was lost, and it is not known whether the SQL took effect: ${messageOf(error)}`,
    );
  }
}

/** Throws without a rollback: closing the connection is one. */
export async function execute(pool: Sql, { begin, end, statements }: Transaction, bounds: Bounds): Promise<Result[]> {
  const sql = await pool.reserve();
  const used = { size: 0 };
  const results: Result[] = [];
  try {
    if (begin) await sql.unsafe(begin);
    for (const [index, statement] of statements.entries()) {
      try {
        const parameters = await typedParameters(sql, statement, begin !== undefined);
        const work = perform(sql, { ...statement, parameters }, bounds, used);
        results.push(await (begin ? work : onceOnly(work)));
      } catch (error) {
        throw toActionError(error, statements.length > 1 ? ` statement ${index + 1}` : '');
      }
    }
    bounds.signal.throwIfAborted();
    if (end) await onceOnly(sql.unsafe(end));
    return results;
  } finally {
    sql.release();
  }
}
