import { parseDuration } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { PLAIN_PORT } from '../../workflow/node-type.ts';
import type { Draft } from './draft.ts';
import type { Outcome } from './events.ts';
import { advanceLoop, fail, settle } from './progress.ts';
import { SCOPE_END, type StepRecord } from './state.ts';

const DEFAULT_ATTEMPTS = 3;
const DEFAULT_DELAY_MS = 1000;
const LONGEST_BACKOFF_MS = 3_600_000;
const JITTER = 0.25;
/** How often a step that only computes may take the run's object down with it. */
const COMPUTATION_CRASHES = 3;

const policyOf = (draft: Draft, step: StepRecord) =>
  step.node === SCOPE_END ? undefined : draft.vertexOf(step).node.retry;
const attemptsUsed = (step: StepRecord) => step.attempts - (step.attemptsForgiven ?? 0);
const hasAttemptsLeft = (draft: Draft, step: StepRecord) =>
  attemptsUsed(step) < (policyOf(draft, step)?.attempts ?? DEFAULT_ATTEMPTS);
const errorOf = (step: StepRecord, message: string) => ({ message, node: step.node === SCOPE_END ? null : step.node });

function withRetryNoted(draft: Draft, step: StepRecord, message: string): StepRecord {
  const retries = [...(step.retries ?? []), { at: draft.now, message: message.slice(0, 300) }].slice(-limits.attempts);
  return { ...step, retries, inFlight: undefined, suspended: undefined };
}

/** Counts the attempt, unless it is one that is already under way. */
export function withAttemptCounted(step: StepRecord): StepRecord {
  return step.inFlight || step.suspended ? step : { ...step, attempts: step.attempts + 1 };
}

function backoff(
  draft: Draft,
  step: StepRecord,
  { jitter, afterMs = 0 }: { jitter: number; afterMs?: number },
): number {
  const first = parseDuration(policyOf(draft, step)?.delay ?? '') ?? DEFAULT_DELAY_MS;
  const doubled = Math.min(first * 2 ** (attemptsUsed(step) - 1), Math.max(first, LONGEST_BACKOFF_MS));
  return Math.ceil(Math.min(Math.max(doubled * (1 + JITTER * jitter), afterMs), limits.waitMs));
}

export function takeOutcome(draft: Draft, performed: StepRecord, outcome: Outcome): void {
  const step = { ...withAttemptCounted(performed), inFlight: undefined, suspended: undefined };
  switch (outcome.type) {
    case 'succeeded':
      settle(draft, { ...step, status: 'succeeded', ports: outcome.ports ?? [PLAIN_PORT], progress: undefined });
      break;
    case 'suspended': {
      const { until, signals, progress } = outcome;
      draft.put({ ...step, status: 'waiting', suspended: true, wakeAt: until, signals, progress });
      break;
    }
    case 'looping': {
      const { passes, concurrency, delayMs } = outcome;
      draft.put({
        ...step,
        loop: { passes, concurrency, delayMs, next: 0, open: [], failed: [], done: 0, stepCount: draft.stepCount },
      });
      advanceLoop(draft, step);
      break;
    }
    case 'continuing': {
      const { tools, progress } = outcome;
      const loop = step.loop ?? { next: 0, open: [], failed: [], done: 0, stepCount: draft.stepCount };
      const batch = { first: loop.next, tools };
      const plan = { passes: loop.next + tools.length, concurrency: limits.loopConcurrency };
      draft.put({ ...step, progress, loop: { ...loop, ...plan, batch } });
      advanceLoop(draft, step);
      break;
    }
    case 'failed': {
      const retry = outcome.retry ?? (policyOf(draft, step)?.on === 'any' ? { jitter: 0 } : undefined);
      if (retry && hasAttemptsLeft(draft, step)) {
        const wakeAt = draft.now + backoff(draft, step, retry);
        draft.put({ ...withRetryNoted(draft, step, outcome.message), status: 'waiting', wakeAt });
      } else {
        fail(draft, step, errorOf(step, outcome.message));
      }
    }
  }
}

/** An attempt that a restart cut short counts as an attempt. */
export function takeInterruption(draft: Draft, step: StepRecord): void {
  const isEffect = step.inFlight === 'effect';
  if (isEffect ? hasAttemptsLeft(draft, step) : attemptsUsed(step) < COMPUTATION_CRASHES) {
    draft.perform(withRetryNoted(draft, step, 'Interrupted by a restart'));
    return;
  }
  const message = isEffect
    ? 'The step was interrupted by a restart and has no attempts left. Its outcome is unknown: it may or may not have taken effect'
    : `The step stopped its run's object ${COMPUTATION_CRASHES} times. It probably needs more memory or CPU time than the platform gives`;
  fail(draft, step, errorOf(step, message));
}
