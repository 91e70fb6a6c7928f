import { type Env, numberSetting, subrequestLimit } from '../../store/bindings.ts';
import { CHAT_TRIGGER } from '../../workflow/node-type.ts';
import { hasEnded } from '../../workflow/run.ts';
import { answerWithPins } from '../dry-run/pins.ts';
import type { Journal } from '../journal/journal.ts';
import { beginOutsideWork } from '../outbound/drain.ts';
import type { StepRecord } from '../planner/state.ts';
import { STEPS_IN_FLIGHT } from '../runner/ready-steps.ts';
import { Runner } from '../runner/runner.ts';
import { ChatReplies } from './chat-replies.ts';
import { earlyRelease } from './early-release.ts';
import { Interception } from './interception.ts';
import { Outbox } from './outbox.ts';
import { platformServices } from './platform-services.ts';
import { noteUseOfR2 } from './run-storage.ts';
import { Watchers } from './watchers.ts';

/** While there is work in memory, an alarm is never further off than this. It is what restarts a run after a crash. */
const WATCHDOG_MS = 10_000;
/** Cloudflare gives an invocation this many connections, and queues further calls while their steps' timeouts run. */
const PLATFORM_CONNECTIONS = 6;

const callLimitOf = (env: Env) =>
  Math.ceil(numberSetting(env.RUNNEL_CALLS_IN_FLIGHT, env.RUNNEL_LOCAL ? STEPS_IN_FLIGHT : PLATFORM_CONNECTIONS));

/** A run that is in memory: its runner, wired to the object's alarm, outbox and sockets. */
export class LiveRun {
  readonly journal: Journal;
  readonly runner: Runner;
  readonly watchers: Watchers;
  readonly chat?: ChatReplies;
  readonly #state: DurableObjectState;
  readonly outbox: Outbox;
  readonly #interception: Interception;
  /** The alarm that this instance has set. Null is none, and undefined is whatever an earlier instance left. */
  #alarmAt?: number | null;
  #turn?: Promise<void>;
  readonly #releaseIfDone?: () => void;
  /** Someone has read its steps, and a stream of them may still be open. */
  isViewed = false;

  constructor(state: DurableObjectState, env: Env, journal: Journal) {
    this.#state = state;
    this.journal = journal;
    this.watchers = new Watchers(state);
    this.chat = journal.header.trigger === CHAT_TRIGGER ? new ChatReplies(journal) : undefined;
    const services = platformServices(env, journal.header, (budget) => this.runner.slice.reserve(budget));
    this.#interception = new Interception(env, journal, services.fetch);
    const create: typeof services.files.create = (content, about) => {
      noteUseOfR2(journal.storage);
      return services.files.create(content, about);
    };
    this.runner = new Runner(journal, {
      services: {
        ...services,
        files: { ...services.files, create },
        interceptors: this.#interception.interceptors,
        showText: this.chat?.showText,
      },
      answer: journal.header.test ? answerWithPins : undefined,
      subrequestLimit: subrequestLimit(env),
      callLimit: callLimitOf(env),
      nextTurn: () => this.#nextTurn(),
      beginAttempt: env.RUNNEL_LOCAL ? () => beginOutsideWork('attempt') : undefined,
      changed: (steps) => this.#changed(steps),
      broke(error) {
        console.error(`Run ${journal.header.id} will restart from its last commit`, error);
        state.abort('The engine failed');
      },
    });
    this.outbox = new Outbox(env, this.runner, () => this.#changed([]));
    if (env.RUNNEL_LOCAL) this.#releaseIfDone = earlyRelease(state, () => this.#hasNothingToDo && !this.#isInUse);
  }

  get #hasNothingToDo(): boolean {
    return hasEnded(this.journal.header.status) && !this.outbox.hasWork;
  }

  get #isInUse(): boolean {
    return this.isViewed || this.#interception.isReporting || this.#state.getWebSockets().length > 0;
  }

  onAlarm(): void {
    this.#alarmAt = null;
    this.outbox.retryAt = undefined;
    this.runner.wake();
    this.#changed([]);
  }

  /** Asks for a new invocation as soon as there can be one. */
  wakeSoon(): void {
    this.#setAlarm(Date.now());
  }

  #changed(steps: readonly StepRecord[]): void {
    if (this.journal.storage.hasUnwritten) void this.#nextTurn();
    this.watchers.tell(this.journal, steps);
    this.#interception.changed();
    this.outbox.schedule();
    if (this.#releaseIfDone && this.#hasNothingToDo) this.#releaseIfDone();
    const { runner } = this;
    const { retryAt } = this.outbox;
    const needsWatchdog = runner.isBusy || (retryAt === undefined && this.outbox.hasWork);
    const times = [runner.nextWake, retryAt, needsWatchdog ? Date.now() + WATCHDOG_MS : undefined];
    const due = Math.min(...times.filter((time) => time !== undefined));
    // An earlier alarm serves a busy run as well, and setting one costs a write.
    if (needsWatchdog && this.#alarmAt && this.#alarmAt <= due) return;
    this.#setAlarm(Number.isFinite(due) ? due : null);
  }

  /** Steps that change without a wait between them share a write. This makes it once they have all had their turn. */
  #nextTurn(): Promise<void> {
    this.#turn ??= scheduler.wait(0).then(() => {
      this.#turn = undefined;
      this.journal.storage.flush?.();
    });
    return this.#turn;
  }

  #setAlarm(time: number | null): void {
    if (time === this.#alarmAt) return;
    this.#alarmAt = time;
    void (time === null ? this.#state.storage.deleteAlarm() : this.#state.storage.setAlarm(time));
  }
}
