import { DurableObject } from 'cloudflare:workers';
import type { StoreAnswer, StoreChange } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { PAGE_BYTES, type Page, type PageRequest } from '../../store/paging.ts';
import { serialQueue } from '../../store/serial-queue.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { checkStoreKey, entryAfter, type StoredEntry, unlessExpired } from '../../workflow/store-rules.ts';
import { codecFor } from '../registry/codecs.ts';
import { retentionMs } from '../upkeep/sweep.ts';

const CLEAR_EVERY_MS = 3_600_000;
const CLEARED_PER_ALARM = 5000;

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, value TEXT, expiresAt INTEGER, updatedAt INTEGER) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS entries_by_expiry ON entries (expiresAt) WHERE expiresAt IS NOT NULL;
  CREATE TABLE IF NOT EXISTS answers (id TEXT PRIMARY KEY, answer TEXT, expiresAt INTEGER) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS answers_by_expiry ON answers (expiresAt);`;

type Row = { key: string; value: string; expiresAt: number | null; updatedAt: number };

export type KeyEntry = StoredEntry & Pick<Row, 'key' | 'updatedAt'>;

/** The keys of one workspace. It is their only writer, which is what makes a change atomic. */
export class KeyValueStore extends DurableObject<Env> {
  readonly #sql = this.ctx.storage.sql;
  /** A codec is asynchronous, so another change could otherwise come between a read and its write. */
  readonly #inTurn = serialQueue();

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env);
    this.#sql.exec(SCHEMA);
  }

  async find(key: string): Promise<KeyEntry | undefined> {
    const row = this.#rowOf(key);
    return row && this.#toEntry(row);
  }

  /** The keys that start with `prefix`, in order. */
  async list(prefix: string, { cursor = '', limit }: PageRequest): Promise<Page<KeyEntry>> {
    const query = 'SELECT * FROM entries WHERE key >= ? AND key > ? AND coalesce(expiresAt > ?, 1) ORDER BY key';
    const rows: Row[] = [];
    let bytes = 0;
    let next: string | null = null;
    for (const row of this.#sql.exec<Row>(query, prefix, cursor, Date.now())) {
      if (!row.key.startsWith(prefix)) break;
      if (rows.length === limit || bytes > PAGE_BYTES) {
        next = rows.at(-1)?.key ?? null;
        break;
      }
      rows.push(row);
      bytes += row.value.length;
    }
    return { items: await Promise.all(rows.map((row) => this.#toEntry(row))), next };
  }

  /** The answer is kept under `id` for as long as a run is, since a step can be repeated until then. */
  change(change: StoreChange, id: string): Promise<StoreAnswer> {
    return this.#inTurn(async () => {
      const [known] = this.#sql.exec<{ answer: string }>('SELECT answer FROM answers WHERE id = ?', id);
      if (known) return (await this.#decode(known.answer)) as StoreAnswer;
      if (change.type !== 'delete' && this.#sql.databaseSize > limits.storeBytes)
        throw new Refusal(
          'too_large',
          `The store is at its limit of ${formatBytes(limits.storeBytes)}. Delete some keys`,
        );

      const { key, type } = change;
      const now = Date.now();
      const row = this.#rowOf(key);
      // Only adding reads the old value, so one that can no longer be decoded can still be replaced or deleted.
      const current = row && (type === 'add' ? await this.#toEntry(row) : { ...row, value: null });
      const after = entryAfter(current, change, now);
      const isUnchanged = after === current;
      const answer = { found: row !== undefined, value: after?.value ?? null };
      const [value, answerText] = [await this.#encode(answer.value), await this.#encode(answer)];

      this.ctx.storage.transactionSync(() => {
        this.#sql.exec('INSERT INTO answers VALUES (?, ?, ?)', id, answerText, now + retentionMs(this.env));
        if (isUnchanged) return;
        if (after)
          this.#sql.exec('INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?)', key, value, after.expiresAt, now);
        else this.#sql.exec('DELETE FROM entries WHERE key = ?', key);
      });
      const alarmAt = (await this.ctx.storage.getAlarm()) ?? Number.POSITIVE_INFINITY;
      if (alarmAt > now + CLEAR_EVERY_MS) await this.ctx.storage.setAlarm(now + CLEAR_EVERY_MS);
      return answer;
    });
  }

  /** Frees the room of what has expired. Reads do not depend on it. */
  override async alarm(): Promise<void> {
    const now = Date.now();
    const soonest = Math.min(this.#clear('entries', 'key', now), this.#clear('answers', 'id', now));
    if (Number.isFinite(soonest)) await this.ctx.storage.setAlarm(soonest <= now ? now : soonest + CLEAR_EVERY_MS);
  }

  /** Gives the time at which the next row expires. */
  #clear(table: 'entries' | 'answers', column: 'key' | 'id', now: number): number {
    const expired = `SELECT ${column} FROM ${table} WHERE expiresAt <= ? LIMIT ${CLEARED_PER_ALARM}`;
    this.#sql.exec(`DELETE FROM ${table} WHERE ${column} IN (${expired})`, now);
    const query = `SELECT min(expiresAt) AS time FROM ${table} WHERE expiresAt IS NOT NULL`;
    return this.#sql.exec<{ time: number | null }>(query).one().time ?? Number.POSITIVE_INFINITY;
  }

  #rowOf(key: string): Row | undefined {
    checkStoreKey(key);
    const [row] = this.#sql.exec<Row>('SELECT * FROM entries WHERE key = ?', key);
    return unlessExpired(row, Date.now());
  }

  async #toEntry(row: Row): Promise<KeyEntry> {
    return { ...row, value: await this.#decode(row.value) };
  }

  // Values come from runs, so they go through the same codecs as run data.

  async #encode(value: unknown): Promise<string> {
    const json = JSON.stringify(value);
    return (await codecFor(this.env, 'store').encode?.(json)) ?? json;
  }

  async #decode(text: string): Promise<unknown> {
    return JSON.parse(await codecFor(this.env, 'store').decode(text));
  }
}
