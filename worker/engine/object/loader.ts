import { messageOf } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { isTransient } from '../../store/transient.ts';
import { ticketFor } from '../gate/ticket.ts';
import { holdDelivery } from '../journal/delivery.ts';
import { HEADER_KEY, type RunHeader, STORAGE_FORMAT, type StartRequest } from '../journal/header.ts';
import { Journal } from '../journal/journal.ts';
import type { RunStorage } from '../journal/storage.ts';
import { labelsFor } from './labels.ts';
import { LiveRun } from './live-run.ts';
import { openStorage } from './run-storage.ts';

/** Left by a parent's cancel that came before the start. */
export const CANCELLED_KEY = 'cancelled';

const LOAD_ATTEMPTS = 3;
/** About four minutes in all, which outlasts a short outage, or old code that still runs during a deploy. */
const LOAD_ATTEMPTS_IF_PASSING = 8;

/** Brings an object's run into memory, once, and fails a run that cannot be brought there. */
export class Loader {
  readonly #state: DurableObjectState;
  readonly #env: Env;
  readonly #rows: RunStorage;
  #loading?: Promise<LiveRun>;

  constructor(state: DurableObjectState, env: Env, rows: RunStorage) {
    this.#state = state;
    this.#env = env;
    this.#rows = rows;
  }

  get header(): RunHeader | undefined {
    return this.#rows.get(HEADER_KEY);
  }

  get hasRun(): boolean {
    return this.#loading !== undefined || this.header !== undefined;
  }

  create(request: StartRequest): Promise<LiveRun> {
    return this.#keep(this.#create(request));
  }

  async load(): Promise<LiveRun | undefined> {
    const header = this.#loading ? undefined : this.header;
    const run = await (header ? this.#keep(this.#wake(header)) : this.#loading);
    // No caller may be shown a step that a crash could still take back.
    run?.journal.storage.flush?.();
    return run;
  }

  /** For a run that has to go on. If it cannot be loaded, its alarm takes over, and in the end fails it. */
  async loadToGoOn(): Promise<LiveRun | undefined> {
    try {
      return await this.load();
    } catch (error) {
      const { storage } = this.#state;
      if (!this.header?.loadFailures || (await storage.getAlarm()) === null) await storage.setAlarm(Date.now());
      throw error;
    }
  }

  forget(): void {
    this.#loading = undefined;
  }

  async onAlarm(): Promise<void> {
    let run: LiveRun | undefined;
    try {
      run = await this.load();
    } catch (error) {
      return this.#takeFailure(error);
    }
    if (run) run.onAlarm();
    else await this.#state.storage.deleteAll();
  }

  async #takeFailure(error: unknown): Promise<void> {
    const { header } = this;
    if (!header || this.#loading) throw error;
    const loadFailures = (header.loadFailures ?? 0) + 1;
    const mayPass = isTransient(error) || header.format > STORAGE_FORMAT;
    console.error(`Run ${header.id} could not be loaded`, error);
    if (loadFailures < (mayPass ? LOAD_ATTEMPTS_IF_PASSING : LOAD_ATTEMPTS)) {
      this.#rows.put(HEADER_KEY, { ...header, loadFailures });
      return this.#state.storage.setAlarm(Date.now() + 1000 * 2 ** loadFailures);
    }
    const { storage, values } = openStorage(this.#env, this.#rows, header, header.format);
    const journal = Journal.withoutDocument(storage, values, header);
    journal.giveUpLoading(messageOf(error), Date.now());
    const run = new LiveRun(this.#state, this.#env, journal);
    this.#loading = Promise.resolve(run);
    run.onAlarm();
  }

  /** Remembers a load, so that calls share it, unless it fails. */
  #keep(loading: Promise<LiveRun>): Promise<LiveRun> {
    this.#loading = loading;
    loading.catch(() => this.forget());
    return loading;
  }

  async #create(request: StartRequest): Promise<LiveRun> {
    const { storage, values } = openStorage(this.#env, this.#rows, request, STORAGE_FORMAT);
    if (request.delivery) holdDelivery(storage, request.delivery);
    const now = Date.now();
    const labelled = { ...request, ...(await labelsFor(this.#env, request)) };
    const { journal, started } = await Journal.prepare(storage, values, labelled, now, await ticketFor(request));
    const run = new LiveRun(this.#state, this.#env, journal);
    run.runner.dispatch(started);
    if (request.parent && storage.get(CANCELLED_KEY)) run.runner.dispatch({ type: 'cancelled' });
    // Before it is acknowledged, so that runs queue in the order that their senders saw.
    if (journal.header.ticket) await run.outbox.messagesSettled();
    return run;
  }

  async #wake(header: RunHeader): Promise<LiveRun> {
    const { storage, values } = openStorage(this.#env, this.#rows, header, header.format);
    const journal = await Journal.open(storage, values, header).catch((error: unknown) => {
      if (!header.unloadable) throw error;
      return Journal.withoutDocument(storage, values, header);
    });
    const run = new LiveRun(this.#state, this.#env, journal);
    run.runner.recover();
    if (header.loadFailures) journal.update({ loadFailures: undefined });
    return run;
  }
}
