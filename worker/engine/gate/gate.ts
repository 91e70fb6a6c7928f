import { DurableObject } from 'cloudflare:workers';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { findPublished } from '../../store/versions.ts';
import { callRun } from '../client/runs.ts';
import type { GateLimits } from '../journal/header.ts';
import { limitsOf } from './ticket.ts';

const ADMISSIONS_PER_ALARM = 50;
const RETRY_MS = 2000;
/** A run gives its slot back itself. While others wait, the holders are also asked this often whether they still need one. */
const AUDIT_MS = 60_000;

/** A run is `waiting`, then `admitted` once it has a slot, then `told` once it knows. */
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS runs (place INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT UNIQUE, state TEXT, toldAt INTEGER);
  CREATE INDEX IF NOT EXISTS runs_by_state ON runs (state, place);
  CREATE TABLE IF NOT EXISTS starts (at INTEGER)`;

/** The queue of one workflow and one key. It lets runs start in the order that they came, within the limits. */
export class Gate extends DurableObject<Env> {
  #limitsReadAt = 0;

  async enter(runId: string, limits: GateLimits): Promise<void> {
    this.ctx.storage.kv.put('limits', limits);
    // A run that enters again has been retried, and has to be told again if it still holds its slot.
    this.#query(
      `INSERT INTO runs (id, state) VALUES (?, 'waiting') ON CONFLICT (id) DO UPDATE SET state = 'admitted' WHERE state = 'told'`,
      runId,
    );
    await this.ctx.storage.setAlarm(Date.now());
  }

  async leave(runId: string): Promise<void> {
    this.#query('DELETE FROM runs WHERE id = ?', runId);
    await this.ctx.storage.setAlarm(Date.now());
  }

  override async alarm(): Promise<void> {
    // Set first, so that a failure or a crash below leaves the queue moving.
    await this.ctx.storage.setAlarm(Date.now() + RETRY_MS);
    this.#admit();
    if (this.#count('waiting') > 0) await this.#followPublishedLimits();
    const stale = this.#count('waiting') > 0 ? Date.now() - AUDIT_MS : 0;
    const untold = this.#query<{ id: string }>(
      `SELECT id FROM runs WHERE state = 'admitted' OR (state = 'told' AND toldAt < ?) ORDER BY state, place LIMIT ?`,
      stale,
      ADMISSIONS_PER_ALARM,
    );
    try {
      for (const { id } of untold) await this.#tell(id);
    } catch (error) {
      console.warn('A queued run could not be started, and will be tried again', error);
      return;
    }
    const next = untold.length === ADMISSIONS_PER_ALARM ? Date.now() : this.#nextAlarm();
    if (next !== undefined) await this.ctx.storage.setAlarm(next);
    else if (this.#count('told') > 0) await this.ctx.storage.deleteAlarm();
    else await this.ctx.storage.deleteAll();
  }

  get #limits(): GateLimits {
    return this.ctx.storage.kv.get<GateLimits>('limits') ?? {};
  }

  /** A publish cannot tell the gates, since there is one for each key. So one that holds runs back looks for itself. */
  async #followPublishedLimits(): Promise<void> {
    const { publishedAs } = this.#limits;
    if (!publishedAs || Date.now() - this.#limitsReadAt < AUDIT_MS / 2) return;
    this.#limitsReadAt = Date.now();
    // While D1 is down, the queue goes on under the limits that it has.
    const published = await findPublished(database(this.env), publishedAs).catch(() => undefined);
    if (published) this.ctx.storage.kv.put('limits', { ...limitsOf(published.document), publishedAs });
  }

  #query<Row extends Record<string, SqlStorageValue>>(statement: string, ...values: unknown[]): Row[] {
    const { sql } = this.ctx.storage;
    sql.exec(SCHEMA);
    return sql.exec<Row>(statement, ...values).toArray();
  }

  /** Counts no further than any limit needs, since the queue may be long. */
  #count(state: 'waiting' | 'admitted' | 'told'): number {
    const most = state === 'waiting' ? 1 : -1;
    return (
      this.#query<{ count: number }>(
        'SELECT count(*) AS count FROM (SELECT 1 FROM runs WHERE state = ? LIMIT ?)',
        state,
        most,
      )[0]?.count ?? 0
    );
  }

  #recentStarts(): { count: number; oldest: number | null } {
    this.#query('DELETE FROM starts WHERE at <= ?', Date.now() - (this.#limits.rate?.perMs ?? 0));
    return (
      this.#query<{ count: number; oldest: number | null }>(
        'SELECT count(*) AS count, min(at) AS oldest FROM starts',
      )[0] ?? { count: 0, oldest: null }
    );
  }

  #room(): number {
    const { concurrency = Number.POSITIVE_INFINITY, rate } = this.#limits;
    const admitted = this.#count('admitted');
    const byRate = rate ? rate.limit - this.#recentStarts().count - admitted : ADMISSIONS_PER_ALARM;
    return Math.max(0, Math.min(concurrency - admitted - this.#count('told'), byRate, ADMISSIONS_PER_ALARM));
  }

  #admit(): void {
    this.#query(
      `UPDATE runs SET state = 'admitted' WHERE place IN (SELECT place FROM runs WHERE state = 'waiting' ORDER BY place LIMIT ?)`,
      this.#room(),
    );
  }

  async #tell(id: string): Promise<void> {
    const answer = await callRun(this.env, id, (run) => run.admit());
    if (answer === 'started' && this.#limits.rate) this.#query('INSERT INTO starts VALUES (?)', Date.now());
    if (answer === 'ended') this.#query(`DELETE FROM runs WHERE id = ? AND state != 'waiting'`, id);
    else this.#query(`UPDATE runs SET state = 'told', toldAt = ? WHERE id = ? AND state != 'waiting'`, Date.now(), id);
  }

  #nextAlarm(): number | undefined {
    const isWaited = this.#count('waiting') > 0;
    if (this.#count('admitted') > 0 || (isWaited && this.#room() > 0)) return Date.now();
    const { oldest } = this.#recentStarts();
    const times = [
      oldest === null ? undefined : oldest + (this.#limits.rate?.perMs ?? 0),
      isWaited ? Date.now() + AUDIT_MS : undefined,
    ];
    const next = Math.min(...times.filter((time) => time !== undefined));
    return Number.isFinite(next) ? next : undefined;
  }
}
