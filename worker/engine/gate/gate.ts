import { DurableObject } from 'cloudflare:workers';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { findPublished } from '../../store/versions.ts';
import { callRun } from '../client/runs.ts';
import type { GateLimits } from '../journal/header.ts';
import { Queue, type Queued } from './queue.ts';
import { limitsOf } from './ticket.ts';

const ADMISSIONS_PER_ALARM = 50;
const RETRY_MS = 2000;
/** A run gives its slot back itself. While others wait, some holders are also asked this often whether they still need one. */
const AUDIT_MS = 60_000;
const HOLDERS_PER_AUDIT = 50;

/** When holders were last asked, and the place after which the next audit goes on. */
interface Audit {
  at: number;
  after: number;
}

/** The queue of one workflow and one key. It lets runs start in the order that they came, within the limits. */
export class Gate extends DurableObject<Env> {
  readonly #queue = new Queue(this.ctx.storage);
  #limitsReadAt = 0;

  async enter(runId: string, { concurrency, rate, publishedAs }: GateLimits): Promise<void> {
    this.#setLimits({ concurrency, rate, publishedAs });
    this.#queue.add(runId);
    await this.ctx.storage.setAlarm(Date.now());
  }

  async leave(runId: string): Promise<void> {
    this.#queue.remove(runId);
    await this.ctx.storage.setAlarm(Date.now());
  }

  override async alarm(): Promise<void> {
    const queue = this.#queue;
    // Set first, so that a failure or a crash below leaves the queue moving.
    await this.ctx.storage.setAlarm(Date.now() + RETRY_MS);
    queue.admit(this.#room());
    if (queue.isWaitedFor) await this.#followPublishedLimits();
    const hasToldAll = await this.#tell(queue.first('admitted', ADMISSIONS_PER_ALARM));
    if (queue.isWaitedFor) await this.#audit();
    if (!hasToldAll) return;
    const next = this.#nextAlarm();
    if (next !== undefined) await this.ctx.storage.setAlarm(next);
    else if (queue.first('told', 1).length > 0) await this.ctx.storage.deleteAlarm();
    else await queue.deleteAll();
  }

  get #limits(): GateLimits {
    return this.ctx.storage.kv.get<GateLimits>('limits') ?? {};
  }

  #setLimits(limits: GateLimits): void {
    if (JSON.stringify(limits) !== JSON.stringify(this.#limits)) this.ctx.storage.kv.put('limits', limits);
  }

  /** A publish cannot tell the gates, since there is one for each key. So one that holds runs back looks for itself. */
  async #followPublishedLimits(): Promise<void> {
    const { publishedAs } = this.#limits;
    if (!publishedAs || Date.now() - this.#limitsReadAt < AUDIT_MS / 2) return;
    this.#limitsReadAt = Date.now();
    // While D1 is down, the queue goes on under the limits that it has.
    const published = await findPublished(database(this.env), publishedAs).catch(() => undefined);
    if (published) this.#setLimits({ ...limitsOf(published.document), publishedAs });
  }

  #recentStarts() {
    return this.#queue.startsAfter(Date.now() - (this.#limits.rate?.perMs ?? 0));
  }

  #room(): number {
    const { concurrency = Number.POSITIVE_INFINITY, rate } = this.#limits;
    const untold = this.#queue.first('admitted', ADMISSIONS_PER_ALARM).length;
    const byRate = rate ? rate.limit - this.#recentStarts().count : Number.POSITIVE_INFINITY;
    return Math.max(0, Math.min(concurrency - this.#queue.holders, byRate - untold, ADMISSIONS_PER_ALARM - untold));
  }

  /** Says whether every run was reached. One that cannot be does not hold up the others. */
  async #tell(runs: Queued[]): Promise<boolean> {
    let hasToldAll = true;
    for (const { id } of runs) {
      try {
        const answer = await callRun(this.env, id, (run) => run.admit());
        if (answer === 'started' && this.#limits.rate) this.#queue.noteStart(Date.now());
        if (answer === 'ended') this.#queue.release(id);
        else this.#queue.markTold(id);
      } catch (error) {
        console.warn(`The gate could not reach run ${id}, and will try again`, error);
        hasToldAll = false;
      }
    }
    return hasToldAll;
  }

  async #audit(): Promise<void> {
    const { kv } = this.ctx.storage;
    const last = kv.get<Audit>('audit');
    if (!last) return kv.put('audit', { at: Date.now(), after: 0 } satisfies Audit);
    if (Date.now() - last.at < AUDIT_MS) return;
    const holders = this.#queue.first('told', HOLDERS_PER_AUDIT, last.after);
    const after = holders[HOLDERS_PER_AUDIT - 1]?.place ?? 0;
    kv.put('audit', { at: Date.now(), after } satisfies Audit);
    // Older code, during a deploy, changes the rows without keeping the count.
    if (after === 0) this.#queue.recountHolders();
    await this.#tell(holders);
  }

  #nextAlarm(): number | undefined {
    const { isWaitedFor } = this.#queue;
    if (this.#queue.first('admitted', 1).length > 0 || (isWaitedFor && this.#room() > 0)) return Date.now();
    const { oldest } = this.#recentStarts();
    const times = [
      oldest === undefined ? undefined : oldest + (this.#limits.rate?.perMs ?? 0),
      isWaitedFor ? Date.now() + AUDIT_MS : undefined,
    ];
    const next = Math.min(...times.filter((time) => time !== undefined));
    return Number.isFinite(next) ? next : undefined;
  }
}
