import type { RunError } from '../../workflow/run.ts';
import type { Changes, LoopPlan, StepData, StepId, StoredValue } from './state.ts';

/** How one execution of a step ended. */
export type Outcome =
  | { type: 'succeeded'; ports?: string[] }
  /** `jitter` is a random number below 1. It is passed in, as the clock is, to keep the planner pure. */
  | { type: 'failed'; message: string; retry?: { jitter: number; afterMs?: number } }
  | { type: 'suspended'; until: number; signals?: string[]; progress?: unknown }
  | ({ type: 'looping' } & LoopPlan)
  /** An agent goes on with one more batch of passes. */
  | { type: 'continuing'; tools: (string | null)[]; progress?: unknown };

export type RunEvent =
  | { type: 'started'; trigger: string; output: StoredValue }
  | { type: 'attempt-began'; step: StepId; kind: 'effect' | 'computation'; data: StepData }
  | { type: 'progress-saved'; step: StepId; progress: unknown; child?: string }
  | { type: 'performed'; step: StepId; outcome: Outcome; data: StepData }
  | { type: 'time-passed' }
  | { type: 'signalled'; signal: string }
  /** The run's object woke up with nothing in memory. */
  | { type: 'recovered' }
  /** Someone asked a failed or cancelled run to go on. In the graph, the `corrected` nodes have changed. */
  | { type: 'retried'; corrected: string[] }
  /** With an error, the run fails instead. */
  | { type: 'cancelled'; error?: RunError };

export type Command = { type: 'perform'; step: StepId } | { type: 'abort'; step: StepId; child?: string };

export interface Plan {
  changes: Changes;
  commands: Command[];
}
