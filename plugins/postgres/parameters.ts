import type { ReservedSql } from 'postgres';
import { isServerError } from './errors.ts';
import type { Statement } from './statements.ts';
import { Literal, TYPE_IDS, typeIdOf } from './types.ts';

// PostgreSQL gives a parameter the type that its place needs. Where the place needs none it takes text, so 100 sorts
// before 20, and beside an integer it takes an integer, which 7.5 is not. Naming every number's type would break
// `zip = 10115` on a text column. So the server is asked, without running anything, which types the statement can take.

const UNKNOWN_TYPE = '42P18';
const AMBIGUOUS = ['42725', '42P08'];
const SAVEPOINT = 'runnel_parameters';

const { text, boolean, smallint, integer, bigint, numeric } = TYPE_IDS;
/** Each integer type and its array, with the least number that is too large for it. */
const INTEGER_BOUNDS = new Map<number | undefined, number>([
  [smallint, 2 ** 15],
  [TYPE_IDS.smallints, 2 ** 15],
  [integer, 2 ** 31],
  [TYPE_IDS.integers, 2 ** 31],
  [bigint, 2 ** 63],
  [TYPE_IDS.bigints, 2 ** 63],
]);

/** The types that are named, by the parameter's index. */
type Named = ReadonlyMap<number, number>;
/** The type of every parameter, or why the server could not tell. */
type Answer = number[] | 'ambiguous' | 'refused';

const isText = (type: number | undefined) => type === text || type === TYPE_IDS.texts;

/** Whether a value that would have been text can be read as the type that another parameter has given it. */
function canBeReadAs(type: number | undefined, value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => canBeReadAs(type, item));
  const written = value instanceof Literal ? value.text : String(value);
  if (value === null || isText(type)) return true;
  if (type === boolean) return /^(true|false)$/i.test(written);
  return INTEGER_BOUNDS.has(type)
    ? /^-?\d{1,18}$/.test(written)
    : written.trim() !== '' && Number.isFinite(Number(written));
}

/** The types to try for a parameter, the best first. None when the one that it has suits its value. */
function betterTypes({ parameters, places }: Statement, index: number, inferred: number | undefined): number[] {
  const value = parameters[index];
  const bound = INTEGER_BOUNDS.get(inferred);
  if (bound) {
    const overflows = (item: unknown) =>
      typeof item === 'number' && !(Number.isInteger(item) && Math.abs(item) < bound);
    // Stored in an integer column, a fraction would be rounded in silence. It is left for the server to refuse.
    if (![value].flat().some(overflows) || places[index]?.isStored) return [];
    return [Array.isArray(value) ? TYPE_IDS.numerics : numeric];
  }
  if (inferred !== undefined && inferred !== text) return [];
  if (typeof value === 'boolean') return [boolean];
  if (typeof value !== 'number') return [];
  if (!Number.isSafeInteger(value)) return [numeric];
  // After JSON's operators an integer is a position in a list, and text is a key.
  return Math.abs(value) < 2 ** 31 && !places[index]?.mayBeJsonKey ? [bigint, integer, numeric] : [bigint, numeric];
}

class Negotiation {
  readonly #sql: ReservedSql;
  readonly #statement: Statement;
  readonly #inTransaction: boolean;
  #named: Named = new Map();
  #answer: Answer = 'ambiguous';

  constructor(sql: ReservedSql, statement: Statement, inTransaction: boolean) {
    this.#sql = sql;
    this.#statement = statement;
    this.#inTransaction = inTransaction;
  }

  async settle(): Promise<unknown[]> {
    [this.#answer, this.#named] = await this.#ask(this.#named);
    const open = () => [...this.#statement.parameters.keys()].filter((index) => this.#choicesFor(index).length > 0);
    await this.#improve(open());
    // A type that one parameter was given may have passed to another, and be too narrow for it.
    if (this.#named.size > 0) await this.#improve(open().filter((index) => !isText(this.#inferred(index))));
    return this.#valuesWith(this.#named);
  }

  #inferred(index: number): number | undefined {
    return Array.isArray(this.#answer) ? this.#answer[index] : undefined;
  }

  #choicesFor(index: number): number[] {
    if (this.#answer === 'refused' || this.#named.has(index)) return [];
    return betterTypes(this.#statement, index, this.#inferred(index));
  }

  /** Tries them all at once, and halves the group when that is refused. */
  async #improve(group: number[]): Promise<void> {
    const indexes = group.filter((index) => this.#choicesFor(index).length > 0);
    const [first] = indexes;
    if (first === undefined) return;
    if (indexes.length === 1) {
      for (const type of this.#choicesFor(first)) if (await this.#adopt([[first, type]])) return;
      return;
    }
    if (await this.#adopt(indexes.map((index) => [index, this.#choicesFor(index)[0] ?? text]))) return;
    const middle = Math.ceil(indexes.length / 2);
    await this.#improve(indexes.slice(0, middle));
    await this.#improve(indexes.slice(middle));
  }

  async #adopt(types: [index: number, type: number][]): Promise<boolean> {
    const [answer, named] = await this.#ask(new Map([...this.#named, ...types]));
    if (answer === 'refused' || (answer === 'ambiguous' && this.#answer !== 'ambiguous')) return false;
    const breaksText = (value: unknown, index: number) =>
      Array.isArray(answer) &&
      isText(this.#inferred(index)) &&
      typeof value !== 'number' &&
      !canBeReadAs(answer[index], value);
    if (this.#statement.parameters.some(breaksText)) return false;
    [this.#answer, this.#named] = [answer, named];
    return true;
  }

  #valuesWith(named: Named): unknown[] {
    return this.#statement.parameters.map((value, index) => {
      const type = named.get(index);
      return type === undefined ? value : this.#sql.typed(value, type);
    });
  }

  /** Where the server can tell no type at all, as in `concat($1)`, the value's own is named. */
  async #ask(named: Named): Promise<[Answer, Named]> {
    const sql = this.#sql;
    const { text: statement, parameters } = this.#statement;
    try {
      const { types } = await sql.unsafe(statement, this.#valuesWith(named) as never[], { simple: false }).describe();
      return [types, named];
    } catch (error) {
      if (!isServerError(error)) throw error;
      if (this.#inTransaction) await sql.unsafe(`rollback to ${SAVEPOINT}`);
      const index = error.code === UNKNOWN_TYPE ? Number(/\$(\d+)/.exec(error.message)?.[1]) - 1 : -1;
      if (index in parameters && !named.has(index))
        return this.#ask(new Map(named).set(index, typeIdOf(parameters[index])));
      return [AMBIGUOUS.includes(error.code) ? 'ambiguous' : 'refused', named];
    }
  }
}

/** The values to send for a statement's parameters. A statement that is wrong is left to fail when it runs. */
export async function typedParameters(
  sql: ReservedSql,
  statement: Statement,
  inTransaction: boolean,
): Promise<unknown[]> {
  if (statement.places.length === 0) return statement.parameters;
  if (inTransaction) await sql.unsafe(`savepoint ${SAVEPOINT}`);
  const values = await new Negotiation(sql, statement, inTransaction).settle();
  if (inTransaction) await sql.unsafe(`release ${SAVEPOINT}`);
  return values;
}
