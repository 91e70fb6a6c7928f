import { toRunSummary } from '../../store/runs.ts';
import { hasEnded, type RunMessage } from '../../workflow/run.ts';
import type { Journal } from '../journal/journal.ts';
import { pageOfSteps, summarizeStep } from '../journal/views.ts';
import { isUntouched, keyOf, SCOPE_END, type StepRecord } from '../planner/state.ts';

const BATCH_MS = 30;
const SNAPSHOT_STEPS = 2000;

/** Those who follow a run: WebSockets, and calls that wait for its end. */
export class Watchers {
  readonly #state: DurableObjectState;
  readonly #unsent = new Map<string, StepRecord>();
  readonly #waiters = new Set<() => void>();
  #timer?: ReturnType<typeof setTimeout>;
  #hasSockets: boolean;

  constructor(state: DurableObjectState) {
    this.#state = state;
    this.#hasSockets = state.getWebSockets().length > 0;
  }

  /** Every connection begins with a snapshot, so one that was dropped needs no cursor to catch up. */
  connect(journal: Journal, tags: string[]): Response {
    const { 0: client, 1: server } = new WebSocketPair();
    this.#state.acceptWebSocket(server, tags);
    this.#hasSockets = true;
    const { items: stored, next } = pageOfSteps(journal, { limit: SNAPSHOT_STEPS });
    const open = [...journal.state.scopes.values()].flatMap(({ steps }) => [...steps.values()]);
    server.send(
      this.#message(
        'snapshot',
        journal,
        new Map([...stored, ...open].map((step) => [keyOf(step), step])).values(),
        next,
      ),
    );
    return new Response(null, { status: 101, webSocket: client });
  }

  /** Resolves once `isDone` holds or the time is up. */
  async waitUntil(isDone: () => boolean, waitMs: number): Promise<void> {
    if (waitMs <= 0 || isDone()) return;
    const { promise, resolve } = Promise.withResolvers<void>();
    const check = () => isDone() && resolve();
    const timer = setTimeout(resolve, waitMs);
    this.#waiters.add(check);
    await promise;
    this.#waiters.delete(check);
    clearTimeout(timer);
  }

  waitForEnd(journal: Journal, waitMs: number): Promise<void> {
    return this.waitUntil(() => hasEnded(journal.header.status), waitMs);
  }

  tell(journal: Journal, changed: readonly StepRecord[]): void {
    for (const check of this.#waiters) check();
    if (!this.#hasSockets) return;
    for (const step of changed) this.#unsent.set(keyOf(step), step);
    this.#timer ??= setTimeout(() => this.#flush(journal), BATCH_MS);
  }

  #flush(journal: Journal): void {
    journal.storage.flush?.();
    const message = this.#message('update', journal, this.#unsent.values());
    const sockets = this.#state.getWebSockets();
    this.#timer = undefined;
    this.#unsent.clear();
    this.#hasSockets = sockets.length > 0;
    for (const socket of sockets) if (socket.readyState === WebSocket.OPEN) socket.send(message);
  }

  #message(type: RunMessage['type'], journal: Journal, records: Iterable<StepRecord>, next?: string | null): string {
    const steps = [...records]
      .filter((step) => step.node !== SCOPE_END && !isUntouched(step))
      .map((step) => summarizeStep(journal, step));
    return JSON.stringify({ type, run: toRunSummary(journal.header, journal.title), steps, next } satisfies RunMessage);
  }
}
