import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { derivedId } from '../../store/ids.ts';
import { toRunSummary, upsertRun } from '../../store/runs.ts';
import { writeInSharedBatch } from '../../store/shared-batch.ts';
import { isRefusal } from '../../workflow/refusal.ts';
import { hasEnded } from '../../workflow/run.ts';
import { fromVersion, requirePublished } from '../client/launch.ts';
import { callRun, startRun } from '../client/runs.ts';
import { callGate } from '../gate/ticket.ts';
import { withHeldDelivery } from '../journal/delivery.ts';
import type { Ticket } from '../journal/header.ts';
import type { Journal } from '../journal/journal.ts';
import { type Message, pendingMessages } from '../journal/messages.ts';
import type { Runner } from '../runner/runner.ts';
import { waitingApprovals } from './answers.ts';

/** A run that is still going is indexed after this long, so that a quick one costs a single write. */
const INDEX_DELAY_MS = 400;
const MESSAGES_PER_ROUND = 20;
const LONGEST_BACKOFF_MS = 5 * 60_000;

async function reportFailure(
  env: Env,
  { header, title }: Journal,
  { workflow, revision }: { workflow: string; revision: number },
): Promise<void> {
  const published = await requirePublished(env, header.workspaceId, workflow);
  const input = { run: toRunSummary(header, title), error: header.error };
  await startRun(env, {
    ...fromVersion(published),
    id: derivedId(header.id, 'failure', revision),
    input,
    reportsFailure: true,
  });
}

function send(env: Env, journal: Journal, message: Message): Promise<void> {
  const { header } = journal;
  switch (message.type) {
    case 'wake-parent':
      return callRun(env, message.parent, (parent) => parent.childEnded(header.id));
    case 'cancel-child':
      return callRun(env, message.child, (child) => child.cancelAsChild());
    case 'report-failure':
      return reportFailure(env, journal, message);
    case 'tell-gate': {
      const ticket = header.ticket as Ticket;
      return callGate(env, ticket, (gate) =>
        hasEnded(header.status) ? gate.leave(header.id) : gate.enter(header.id, ticket),
      );
    }
  }
}

async function deliver(env: Env, journal: Journal, message: Message): Promise<void> {
  try {
    await send(env, journal, message);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    console.warn(`Run ${journal.header.id} dropped a message of type ${message.type}: ${error.message}`);
  }
}

/** Empties a run's outbox: its row in the index, and its messages to other runs. It never holds up a step. */
export class Outbox {
  readonly #env: Env;
  readonly #runner: Runner;
  readonly #onRest: () => void;
  /** Not stored. The alarm stays set until the index is up to date, and a woken object simply sends its row again. */
  #indexedRevision = -1;
  #timer?: ReturnType<typeof setTimeout>;
  #isSending = false;
  #messagesSent?: Promise<void>;
  #failures = 0;
  /** When to try again, after a failure or a full round. */
  retryAt?: number;

  constructor(env: Env, runner: Runner, onRest: () => void) {
    this.#env = env;
    this.#runner = runner;
    this.#onRest = onRest;
  }

  get hasWork(): boolean {
    const { header, storage } = this.#runner.journal;
    return this.#isSending || header.revision > this.#indexedRevision || pendingMessages(storage, 1).length > 0;
  }

  /** Resolves once the messages that are on their way have arrived, or have been put off. */
  async messagesSettled(): Promise<void> {
    await this.#messagesSent?.catch(() => undefined);
  }

  async deliverCancels(): Promise<void> {
    const { journal } = this.#runner;
    const { storage } = journal;
    await this.messagesSettled();
    for (const [key, message] of pendingMessages(storage)) {
      if (message.type !== 'cancel-child') continue;
      await deliver(this.#env, journal, message);
      storage.delete(key);
    }
    await this.messagesSettled();
  }

  /** Sends now if the run has come to rest, and otherwise soon. */
  schedule(): void {
    if (this.#isSending || this.retryAt !== undefined) return;
    if (!this.#runner.isBusy) {
      if (this.hasWork) void this.send();
    } else if (this.#runner.journal.header.revision > this.#indexedRevision) {
      this.#timer ??= setTimeout(() => void this.send(), INDEX_DELAY_MS);
    }
  }

  async send(): Promise<void> {
    if (this.#isSending) return;
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
    this.retryAt = undefined;
    this.#isSending = true;
    // Side by side, so that trouble with D1 does not keep a parent waiting.
    this.#messagesSent = this.#sendMessages();
    const results = await Promise.allSettled([this.#messagesSent, this.#sendIndexRow()]);
    const failure = results.find((result) => result.status === 'rejected');
    this.#failures = failure ? this.#failures + 1 : 0;
    if (failure) {
      console.warn(`Run ${this.#runner.journal.header.id} will try its outbox again`, failure.reason);
      this.retryAt = Date.now() + Math.min(500 * 2 ** this.#failures, LONGEST_BACKOFF_MS);
    }
    this.#isSending = false;
    this.#onRest();
  }

  async #sendMessages(): Promise<void> {
    const { journal } = this.#runner;
    const { storage } = journal;
    const messages = pendingMessages(storage, MESSAGES_PER_ROUND);
    for (const [key, message] of messages) {
      await deliver(this.#env, journal, message);
      storage.delete(key);
    }
    if (messages.length === MESSAGES_PER_ROUND) this.retryAt = Date.now();
  }

  async #sendIndexRow(): Promise<void> {
    const { header, storage } = this.#runner.journal;
    const { id, workspaceId, workflowId, version, trigger, status, error, revision, createdAt, endedAt } = header;
    if (revision <= this.#indexedRevision) return;
    const dueAt = hasEnded(status) ? null : status === 'running' ? Date.now() : (this.#runner.nextWake ?? null);
    const approvals = await waitingApprovals(this.#runner.journal);
    this.#runner.slice.spend('platformCalls', 1);
    const db = database(this.#env);
    const row = {
      id,
      workspaceId,
      workflowId,
      version,
      trigger,
      status,
      error,
      revision,
      createdAt,
      endedAt,
      dueAt,
      title: header.title && 'json' in header.title ? header.title.json : null,
      searchText: header.searchText,
      approvals: approvals.length > 0 ? approvals : null,
    };
    await withHeldDelivery(db, storage, async (alongside) => {
      const statements = [upsertRun(db, row), ...alongside];
      if (this.#failures > 0) return db.$client.batch(statements);
      // The platform holds back this object's own calls until it has committed, but another object may make this one.
      await storage.sync();
      return writeInSharedBatch(db.$client, statements);
    });
    this.#indexedRevision = revision;
  }
}
