import type { FileReference } from '../../../plugins/_sdk/files.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { type Call, packInput, type Step } from './call.ts';
import { StepError } from './step-error.ts';
import { evaluate, type Json } from './values.ts';

export interface Reply {
  status: number;
  headers: [string, string][];
  body: string | FileReference | null;
}

/** What a platform gives a run. Each `key` is used once in a run. */
export interface Host {
  /** Does work with an effect or a result that may vary. A durable host stores the result, and gives it on a replay. */
  record<Result>(key: string, work: () => Promise<Result>): Promise<Result>;
  sleep(key: string, milliseconds: number): Promise<void>;
  /** Gives undefined when the time runs out. An event that came before the wait counts. */
  waitForEvent(key: string, name: string, timeoutMs: number): Promise<{ payload: unknown } | undefined>;
  /** Answers the request that started the run. It is called once at most. */
  respond(reply: Reply): Promise<void>;
}

export interface Workflow {
  (run: Run, trigger: Json): Promise<unknown>;
  /** Its id in Runnel. */
  id: string;
}

export interface Place {
  host: Host;
  id: string;
  workflow: string;
  /** The id of the trigger node that the run started at. */
  startedBy?: string;
  /** The id of the outermost run, which is the one that the platform knows. */
  root: string;
  /** The calls and loop passes that lead here, such as `orders[2]/`. */
  path: string;
  depth: number;
}

export interface Retry {
  attempts?: number;
  delay?: string;
  on?: 'transient' | 'any';
}

const DEFAULT_RETRY = { attempts: 3, delay: '1s' };
const LONGEST_BACKOFF_MS = 3_600_000;
const JITTER = 0.25;

function backoff(delay: string, attempt: number, { jitter, afterMs = 0 }: { jitter: number; afterMs?: number }) {
  const first = parseDuration(delay) ?? 0;
  const doubled = Math.min(first * 2 ** (attempt - 1), Math.max(first, LONGEST_BACKOFF_MS));
  return Math.ceil(Math.max(doubled * (1 + JITTER * jitter), afterMs));
}

/** One run of a workflow, or one pass of a loop in it. */
export class Run {
  readonly place: Place;
  readonly id: string;
  readonly workflow: string;
  readonly startedBy?: string;

  constructor(place: Place) {
    this.place = place;
    this.id = place.id;
    this.workflow = place.workflow;
    this.startedBy = place.startedBy;
  }

  keyOf(name: string): string {
    return this.place.path + name;
  }

  /** Runs a step until it succeeds or has no attempts left. Every attempt gets the same input and idempotency key. */
  async step<Output>(node: string, step: Step<Output>, input: Record<string, unknown>, retry?: Retry): Promise<Output> {
    const { host, root } = this.place;
    const { attempts, delay } = { ...DEFAULT_RETRY, ...retry };
    const key = this.keyOf(node);
    let call: Call = { key: `${root}/${key}`, attempt: 1, input: packInput(input) };

    for (let turn = 1; ; turn++) {
      const name = turn === 1 ? key : `${key} #${turn}`;
      // A step reports its failures, so what is thrown comes from the platform: a restart, or a result too large.
      const outcome = await host
        .record(name, () => step(call))
        .catch((error) => ({
          type: 'failed' as const,
          message: `The attempt did not finish, and may or may not have taken effect: ${error?.message ?? error}`,
          retry: { jitter: 0 },
          progress: call.progress,
        }));
      if (outcome.type === 'succeeded') return JSON.parse(outcome.output);

      let pause = outcome.type === 'suspended' ? outcome.delayMs : 0;
      if (outcome.type === 'failed') {
        const again = outcome.retry ?? (retry?.on === 'any' ? { jitter: 0 } : undefined);
        if (!again || call.attempt >= attempts) throw new StepError(node, outcome.message);
        pause = backoff(delay, call.attempt, again);
        call = { ...call, attempt: call.attempt + 1 };
      }
      call = { ...call, progress: outcome.progress };
      await host.sleep(`${name} pause`, Math.min(pause, limits.waitMs));
    }
  }

  /** Works out a value that may differ each time, such as `now()`, once for the run. */
  once(name: string, expression: (data: Json) => unknown, data: unknown = {}): Promise<Json> {
    return this.place.host.record(this.keyOf(`${name}()`), () => evaluate(expression, data));
  }
}
