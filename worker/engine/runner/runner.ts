import { TURN_TYPE } from '../../workflow/graph.ts';
import { hasEnded } from '../../workflow/run.ts';
import type { Journal } from '../journal/journal.ts';
import { MemoryHold } from '../memory/hold.ts';
import type { Command, RunEvent } from '../planner/events.ts';
import { findStep, type StepId, type StepRecord, vertexAt } from '../planner/state.ts';
import { actions } from '../registry/catalogue.ts';
import { executeStep } from '../steps/execute.ts';
import type { RunServices } from '../steps/services.ts';
import { Slice } from '../steps/slice.ts';
import type { Answerer, StepTask } from '../steps/task.ts';
import { ReadySteps, STEPS_IN_FLIGHT } from './ready-steps.ts';

/** Steps that only compute never wait for anything, so they pause this often to commit and let other calls in. */
const STEPS_PER_COMMIT = 250;
/** From this many interruptions without progress, every step commits its attempt, so that the one at fault is found. */
const CAREFUL_AFTER = 2;
const GIVE_UP_AFTER = 12;

export interface RunnerHost {
  services: RunServices;
  subrequestLimit: number;
  /** How many steps with an effect may be in flight. The others wait before their attempts and timeouts begin. */
  callLimit?: number;
  /** Told after each change, with the steps that changed. It must see to it that `wake` is called by `nextWake`. */
  changed(steps: readonly StepRecord[]): void;
  /** The engine itself failed. What is in memory can no longer be trusted. */
  broke(error: unknown): void;
  /** Resolves when an attempt with an effect may begin, to a function that is called once its step has stopped. */
  beginAttempt?(): Promise<() => void>;
  /** Resolves once the answers that have already arrived have had their turn, so that their steps can share a commit. */
  nextTurn?(): Promise<void>;
  /** Supplies a step's result in place of performing it. */
  answer?: Answerer;
}

/** Carries out the planner's commands, and feeds it what comes of them. */
export class Runner {
  readonly journal: Journal;
  readonly slice: Slice;
  readonly #host: RunnerHost;
  readonly #ready: ReadySteps;
  /** One for all the steps in flight, since only a cancel of the whole run stops any. */
  #cancellation = new AbortController();
  #uncommittedSteps = 0;
  /** Something is written that must not be lost to a computation that takes the object down. */
  #hasUncommittedEffect = false;
  #careful = false;
  #computing: Promise<unknown> = Promise.resolve();

  constructor(journal: Journal, host: RunnerHost) {
    this.journal = journal;
    this.#host = host;
    this.#ready = new ReadySteps(host.callLimit ?? STEPS_IN_FLIGHT);
    this.slice = new Slice(host.subrequestLimit, () => host.changed([]));
    journal.values.onOverflow = () => this.slice.spend('objectCalls', 1);
  }

  get isBusy(): boolean {
    return this.#ready.inFlight > 0;
  }

  get #isHeld(): boolean {
    return this.journal.header.status === 'paused' || this.journal.header.status === 'queued';
  }

  /** When `wake` is next needed, if nothing else happens first. */
  get nextWake(): number | undefined {
    if (this.slice.hasWaiters) return this.#host.services.now();
    if (this.#isHeld || this.journal.state.ending) return undefined;
    let earliest: number | undefined;
    for (const { wakeAt, signals } of this.journal.state.waiting.values()) {
      const due = signals?.some((name) => this.journal.inbox.has(name)) ? this.#host.services.now() : wakeAt;
      if (due !== undefined && (earliest === undefined || due < earliest)) earliest = due;
    }
    return earliest;
  }

  dispatch(event: RunEvent): void {
    const { changes, commands } = this.journal.record(event, this.#host.services.now());
    for (const command of commands) this.#take(command);
    if (event.type === 'started') this.#hasUncommittedEffect = true;
    this.#advance(changes.steps);
  }

  /** Picks up a run whose object has just come into memory. */
  recover(): void {
    const { header, state } = this.journal;
    if (hasEnded(header.status) || header.status === 'waiting') return;
    if (header.status === 'running') {
      const progress = [...state.scopes.values()].reduce((total, { settled }) => total + settled, state.stepCount);
      const count = header.interruptions?.progress === progress ? header.interruptions.count + 1 : 1;
      this.journal.update({ interruptions: { count, progress } });
      this.#hasUncommittedEffect = true;
      this.#careful = count >= CAREFUL_AFTER;
      if (count >= GIVE_UP_AFTER) {
        this.dispatch({
          type: 'cancelled',
          error: { message: `The run was interrupted ${count} times in a row without getting further`, node: null },
        });
        return;
      }
    }
    this.dispatch({ type: 'recovered' });
  }

  /** Begins a new slice, and goes on with whatever is due. */
  wake(): void {
    this.slice.renew();
    this.wakeDueSteps();
  }

  wakeDueSteps(): void {
    if (this.#isHeld) return;
    const { state, inbox } = this.journal;
    const awaited = new Set([...state.waiting.values()].flatMap(({ signals }) => signals ?? []));
    for (const signal of awaited) if (inbox.has(signal)) this.dispatch({ type: 'signalled', signal });
    this.dispatch({ type: 'time-passed' });
  }

  /** Steps in flight finish, and no others start. */
  pause(): void {
    this.journal.setStatus('paused');
    this.#host.changed([]);
  }

  /** Goes on after a pause or a wait at the gate, unless the gate still holds it. */
  release(): void {
    const { ticket } = this.journal.header;
    this.journal.setStatus(ticket && !ticket.admitted ? 'queued' : 'running');
    this.wakeDueSteps();
    this.#host.changed([]);
  }

  #take(command: Command): void {
    if (command.type === 'perform') {
      this.#ready.add(command.step, this.#callsOut(command.step));
      return;
    }
    const wasBusy = this.isBusy;
    this.#ready.clear();
    if (!wasBusy) return;
    this.#cancellation.abort(new Error('The run was cancelled'));
    this.#cancellation = new AbortController();
  }

  #callsOut(step: StepId): boolean {
    const node = vertexAt(this.journal.graph, step)?.node;
    if (node?.type === TURN_TYPE) return true;
    const action = node && !node.each ? actions.get(node.type) : undefined;
    return action !== undefined && action.effect !== false;
  }

  #advance(changed: readonly StepRecord[]): void {
    if (!this.#isHeld && !this.journal.state.ending) {
      for (const id of this.#ready.take()) {
        this.#perform(id, this.#cancellation.signal).catch((error: unknown) => this.#host.broke(error));
      }
      if (this.isBusy) this.journal.setStatus('running');
      else this.journal.setStatus('waiting', { interruptions: undefined });
    }
    if (this.journal.state.ending) this.journal.values.clearCache();
    this.#host.changed(changed);
  }

  async #commit(): Promise<void> {
    this.#uncommittedSteps = 0;
    if (this.#ready.callsInFlight > 1) await this.#host.nextTurn?.();
    await this.journal.storage.sync();
    this.#hasUncommittedEffect = false;
  }

  async #perform(id: StepId, signal: AbortSignal): Promise<void> {
    await this.slice.reserve('steps');
    if (++this.#uncommittedSteps >= STEPS_PER_COMMIT) await this.#commit();
    const step = findStep(this.journal.state, id);
    if (!step || signal.aborted) return;

    let endAttempt: (() => void) | undefined;
    const task: StepTask = {
      step,
      signal,
      journal: this.journal,
      services: this.#host.services,
      slice: this.slice,
      memory: new MemoryHold(signal),
      answer: this.#host.answer,
      commit: async (event) => {
        if (event.type === 'attempt-began' && event.kind === 'effect') endAttempt ??= await this.#host.beginAttempt?.();
        signal.throwIfAborted();
        this.dispatch(event);
        await this.#commit();
        signal.throwIfAborted();
      },
      compute: (work) => this.#compute(task, work),
    };
    let event: RunEvent;
    try {
      event = await executeStep(task);
    } finally {
      task.memory.release();
      endAttempt?.();
    }
    if (signal.aborted) return;
    if (findStep(this.journal.state, id)?.inFlight) this.#hasUncommittedEffect = true;
    this.#ready.finish(id);
    this.dispatch(event);
  }

  /** Runs work that could take the object down, once everything worth keeping is durable. */
  async #compute<Result>(task: StepTask, work: () => Promise<Result>): Promise<Result> {
    const isSuspect = this.#careful || task.step.retries !== undefined;
    if (!isSuspect || findStep(this.journal.state, task.step)?.inFlight) {
      if (this.#hasUncommittedEffect) await this.#commit();
      return work();
    }
    // One at a time, so that a crash is counted against the step that caused it.
    const result = this.#computing.then(async () => {
      await task.commit({ type: 'attempt-began', step: task.step, kind: 'computation', data: {} });
      return work();
    });
    this.#computing = result.catch(() => undefined);
    return result;
  }
}
