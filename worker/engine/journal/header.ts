import type { NewDelivery } from '../../store/deliveries.ts';
import { derivedId } from '../../store/ids.ts';
import type { WorkflowDocument } from '../../workflow/document.ts';
import type { RunError, RunStatus } from '../../workflow/run.ts';
import { keyOf, type StepId, type StoredValue } from '../planner/state.ts';

export const HEADER_KEY = 'run';

/**
 * The layout of a new run's storage. A sleeping run wakes on newer code, which reads its format first.
 * Format 1 has a row for each step, and format 2 has pages of them.
 */
export const STORAGE_FORMAT = 2;

/** A version of a workflow, pinned for a run. */
export interface Pinned {
  /** Null for the draft. */
  version: number | null;
  document: WorkflowDocument;
}

/** The runs that a draft's sample data is read from. */
export interface SampleRuns {
  whole?: string;
  /** The tests of single steps that built on it. The two hashes tell whether the step has changed since. */
  tests: { node: string; run: string; shape: string; settings: string }[];
}

/** What a run keeps, unchanged, of the request that started it. */
export interface RunOrigin {
  id: string;
  workspaceId: string;
  workflowId: string;
  triggerId: string;
  /** The instance's address, for links. */
  origin: string;
  /** The run that waits for this one. */
  parent?: string;
  /** How many sub-workflow calls led here. */
  depth?: number;
  /** How many topic messages in a row led here. */
  hops?: number;
  /** It reports another run's failure, so its own failure starts nothing. */
  reportsFailure?: true;
  /** A run of the same workflow waits for this one. */
  recursive?: true;
  /** Pinned outputs are used, and the workflow's limits are not. `step` tests one step, and `partial` runs up to one. */
  test?: true | 'step' | 'partial';
  /** For a test of one step: the sample data that it ran on, with itself added. */
  sample?: SampleRuns;
}

export interface StartRequest extends RunOrigin, Pinned {
  /** The trigger's output. */
  input: unknown;
  /** The entry for the trigger's delivery log. */
  delivery?: NewDelivery;
}

export interface RunLabels {
  title?: string;
  /** What a search of runs looks through. */
  searchText?: string;
}

export interface GateLimits {
  concurrency?: number;
  rate?: { limit: number; perMs: number };
  /** The published workflow that set them, whose later versions may change them. Unset for a draft. */
  publishedAs?: string;
}

/** Which gate a run has to pass, and whether it has. */
export interface Ticket extends GateLimits {
  gate: string;
  admitted?: true;
}

export interface RunHeader extends RunOrigin {
  format: number;
  version: number | null;
  document: StoredValue;
  /** The trigger node's type, or the kind of test that ran only a part of the draft. */
  trigger: string;
  /** Stored like any other value, since it is made from the payload. */
  title?: StoredValue;
  searchText?: string;
  /** Signs the run's links. */
  secret: string;
  status: RunStatus;
  /** Rises with each change of status. */
  revision: number;
  error: RunError | null;
  createdAt: number;
  endedAt: number | null;
  /** Set when the workflow has limits. */
  ticket?: Ticket;
  /** How often in a row the run has been found interrupted with no step made or settled since. */
  interruptions?: { count: number; progress: number };
  /** How many alarms in a row could not load the run. */
  loadFailures?: number;
  /** Loading was given up. If the run was under way, that failed it, and its steps are stored as they stood. */
  unloadable?: { wasUnderWay: boolean };
  /** For each node, how many retries have corrected it. A corrected step is new work, with a new idempotency key. */
  corrections?: [node: string, count: number][];
}

/** An id that is the same on every attempt of a step, and different for every other step. */
export function idOfStep({ id, corrections }: RunHeader, step: StepId, ...parts: (string | number)[]): string {
  const correction = corrections?.find(([node]) => node === step.node) ?? [];
  return derivedId(id, keyOf(step), ...parts, ...correction);
}
