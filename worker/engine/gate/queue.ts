/** A run is `waiting`, then `admitted` once it has a slot, then `told` once it knows. */
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS runs (place INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT UNIQUE, state TEXT, toldAt INTEGER);
  CREATE INDEX IF NOT EXISTS runs_by_state ON runs (state, place);
  CREATE TABLE IF NOT EXISTS starts (at INTEGER)`;

const HOLDERS_KEY = 'holders';

export type Queued = { id: string; place: number };

/** A gate's tables. Rows read are billed, so no query here reads more as the queue or the limits grow. */
export class Queue {
  readonly #storage: DurableObjectStorage;
  #hasTables = false;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  /** How many runs have a slot. A gate that has no stored count yet counts its rows. */
  get holders(): number {
    return this.#storage.kv.get<number>(HOLDERS_KEY) ?? this.recountHolders();
  }

  get isWaitedFor(): boolean {
    return this.first('waiting', 1).length > 0;
  }

  recountHolders(): number {
    const [{ count } = { count: 0 }] = this.#query<{ count: number }>(
      `SELECT count(*) AS count FROM runs WHERE state IN ('admitted', 'told')`,
    );
    this.#storage.kv.put(HOLDERS_KEY, count);
    return count;
  }

  first(state: 'waiting' | 'admitted' | 'told', limit: number, after = 0): Queued[] {
    return this.#query(
      'SELECT id, place FROM runs WHERE state = ? AND place > ? ORDER BY place LIMIT ?',
      state,
      after,
      limit,
    );
  }

  /** A run that enters again has been retried, and has to be told again if it still holds its slot. */
  add(id: string): void {
    this.#query(
      `INSERT INTO runs (id, state) VALUES (?, 'waiting') ON CONFLICT (id) DO UPDATE SET state = 'admitted' WHERE state = 'told'`,
      id,
    );
  }

  admit(most: number): void {
    const { holders } = this;
    const admitted = this.first('waiting', most);
    for (const { place } of admitted) this.#query(`UPDATE runs SET state = 'admitted' WHERE place = ?`, place);
    if (admitted.length > 0) this.#storage.kv.put(HOLDERS_KEY, holders + admitted.length);
  }

  markTold(id: string): void {
    this.#query(`UPDATE runs SET state = 'told', toldAt = ? WHERE id = ? AND state = 'admitted'`, Date.now(), id);
  }

  /** Takes back the slot of a run, if it has one. */
  release(id: string): void {
    const { holders } = this;
    const released = this.#query(`DELETE FROM runs WHERE id = ? AND state != 'waiting' RETURNING id`, id);
    if (released.length > 0) this.#storage.kv.put(HOLDERS_KEY, holders - 1);
  }

  remove(id: string): void {
    this.release(id);
    this.#query('DELETE FROM runs WHERE id = ?', id);
  }

  noteStart(at: number): void {
    this.#query('INSERT INTO starts VALUES (?)', at);
  }

  /** Forgets the starts up to `time`. They go oldest first, so the row ids of the others tell their number. */
  startsAfter(time: number): { count: number; oldest?: number } {
    const [oldest] = this.#query<{ id: number; at: number }>(
      'SELECT rowid AS id, at FROM starts WHERE at > ? ORDER BY rowid LIMIT 1',
      time,
    );
    this.#query('DELETE FROM starts WHERE rowid < ?', oldest?.id ?? Number.MAX_SAFE_INTEGER);
    if (!oldest) return { count: 0 };
    const [newest = oldest] = this.#query<{ id: number }>('SELECT max(rowid) AS id FROM starts');
    return { count: newest.id - oldest.id + 1, oldest: oldest.at };
  }

  async deleteAll(): Promise<void> {
    this.#hasTables = false;
    await this.#storage.deleteAll();
  }

  #query<Row extends Record<string, SqlStorageValue>>(statement: string, ...values: unknown[]): Row[] {
    const { sql } = this.#storage;
    if (!this.#hasTables) sql.exec(SCHEMA);
    this.#hasTables = true;
    return sql.exec<Row>(statement, ...values).toArray();
  }
}
