import type { WorkflowNode } from '../../workflow/document.ts';
import type { Journal } from '../journal/journal.ts';
import type { MemoryHold } from '../memory/hold.ts';
import type { Outcome, RunEvent } from '../planner/events.ts';
import type { StepRecord } from '../planner/state.ts';
import type { RunServices } from './services.ts';
import type { Slice } from './slice.ts';

/** How a step's own work ended, before anything is stored. A failure is thrown instead. */
export type Result = Exclude<Outcome, { type: 'failed' }> & { output?: unknown };

/** Gives a result for a step in place of performing it, or undefined to let it be performed. */
export type Answerer = (
  node: WorkflowNode,
  step: StepRecord,
  resolveInput: () => Promise<unknown>,
) => Promise<Result | undefined>;

/** One execution of one step, and what the runner gives it. */
export interface StepTask {
  /** As it stood when the execution began. */
  step: StepRecord;
  signal: AbortSignal;
  journal: Journal;
  services: RunServices;
  slice: Slice;
  /** Counts the large values that the step has in memory. */
  memory: MemoryHold;
  answer?: Answerer;
  /** Records an event, and resolves once it is durable. */
  commit(event: RunEvent): Promise<void>;
  /** Wraps work whose cost the workflow's author controls. */
  compute<Value>(work: () => Promise<Value>): Promise<Value>;
}
