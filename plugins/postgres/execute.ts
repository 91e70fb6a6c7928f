import type { ReservedSql, Sql } from 'postgres';
import { ActionError, messageOf } from '../_sdk/index.ts';
import { isServerError, toActionError } from './errors.ts';
import type { Statement } from './statements.ts';
import type { Transaction } from './transaction.ts';
import { typeIdOf } from './types.ts';

export interface Result {
  rows: Record<string, unknown>[];
  count: number;
}

interface Bounds {
  maxRows: number;
  maxBytes: number;
  signal: AbortSignal;
}

const UNKNOWN_PARAMETER_TYPE = '42P18';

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
      excess = new ActionError(
        `The query gave more than the limit of ${maxRows} rows. Add a LIMIT, or raise "maxRows"`,
      );
    else if (used.size > maxBytes)
      excess = new ActionError(`The rows are over the limit of ${maxBytes / 2 ** 20} MB. Select fewer rows or columns`);
    if (excess) query.cancel().catch(() => undefined);
  });
  const { count } = await finished.catch((error: unknown) => Promise.reject(excess ?? error));
  if (excess) throw excess;
  return { rows, count: count ?? rows.length };
}

/** Gives a parameter its value's own type, if its lack of one is what the error is about. Says whether it did. */
function nameType(sql: ReservedSql, statement: Statement, error: unknown, named: Set<unknown>): boolean {
  const number = isServerError(error) && error.code === UNKNOWN_PARAMETER_TYPE && /\$(\d+)/.exec(error.message)?.[1];
  const index = Number(number) - 1;
  const value = statement.parameters[index];
  if (value === undefined || named.has(value)) return false;
  statement.parameters[index] = sql.typed(value, typeIdOf(value));
  named.add(statement.parameters[index]);
  return true;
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
  const named = new Set<unknown>();

  async function performAll(): Promise<Result[]> {
    const used = { size: 0 };
    const results: Result[] = [];
    if (begin) await sql.unsafe(begin);
    for (const [index, statement] of statements.entries()) {
      try {
        const work = perform(sql, statement, bounds, used);
        results.push(await (begin ? work : onceOnly(work)));
      } catch (error) {
        if (!nameType(sql, statement, error, named))
          throw toActionError(error, statements.length > 1 ? ` statement ${index + 1}` : '');
        if (begin) await sql.unsafe('rollback');
        return performAll();
      }
    }
    return results;
  }

  try {
    const results = await performAll();
    bounds.signal.throwIfAborted();
    if (end) await onceOnly(sql.unsafe(end));
    return results;
  } finally {
    sql.release();
  }
}
