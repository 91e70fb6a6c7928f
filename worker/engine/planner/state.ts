import type { Graph, Vertex } from '../../workflow/graph.ts';
import type { RunError, StepStatus } from '../../workflow/run.ts';

/**
 * A scope is the top level of the graph (the empty text) or one pass of a loop (`outer[2]/inner[0]/`).
 * A step is one node in one scope.
 */
export interface StepId {
  scope: string;
  node: string;
}

export const TOP_SCOPE = '';

/** The step that ends a scope. It evaluates the run's `output`, or a pass's `collect` and `until`. */
export const SCOPE_END = '';

/** The port by which the end of a pass asks a repeat for another. */
export const AGAIN_PORT = 'again';

export const keyOf = ({ scope, node }: StepId) => scope + node;
export const passScope = (loop: StepId, index: number) => `${keyOf(loop)}[${index}]/`;

/** The loop step and the index that a pass's scope stands for. */
export function passOf(scope: string): { loop: StepId; index: number } | undefined {
  const [, outer, node, index] = /^(.*\/|)([^/]+)\[(\d+)\]\/$/.exec(scope) ?? [];
  return outer === undefined || node === undefined ? undefined : { loop: { scope: outer, node }, index: Number(index) };
}

/** The passes that a scope is in, innermost first. */
export function passesAround(scope: string): { loop: StepId; index: number }[] {
  const pass = passOf(scope);
  return pass ? [pass, ...passesAround(pass.loop.scope)] : [];
}

/**
 * A node with `each` is a loop, and also the one step in each of its passes: `price` and `price[0]/price`.
 * The same holds for an agent and its turns.
 */
export function vertexAt({ vertices }: Graph, { scope, node }: StepId): Vertex | undefined {
  const vertex = vertices.get(node);
  const inner = vertex?.perItem ?? vertex?.turn;
  return inner && passOf(scope)?.loop.node === node ? inner : vertex;
}

/** Where a JSON value is kept. The planner carries these and never looks inside. */
export type StoredValue = { size: number } & ({ json: string } | { row: string } | { object: string });

export interface StepData {
  input?: StoredValue;
  /** For the fields of `input` that an action takes in parts: their text and values apart. */
  inputParts?: StoredValue;
  output?: StoredValue;
  logs?: StoredValue;
}

export interface LoopPlan {
  /** How many passes there are, or for a repeat how many there may be. */
  passes: number;
  concurrency: number;
  delayMs?: number;
}

export interface LoopState extends LoopPlan {
  /** The index of the next pass to open. */
  next: number;
  open: number[];
  failed: number[];
  done: number;
  /** An agent's latest passes, from the index `first` on. Each is a call of the tool that it names, or null for a turn. */
  batch?: { first: number; tools: (string | null)[] };
  /** A repeat's `until` held. */
  satisfied?: true;
  error?: RunError;
  /** The run's count of steps when a pass last closed. It lets a woken run count on without reading closed passes. */
  stepCount: number;
}

export interface StepRecord extends StepId, StepData {
  /** Orders the steps of a scope by when they became ready. */
  seq: number;
  status: StepStatus;
  attempts: number;
  /** The attempts made before someone retried the run. They do not count against `retry.attempts`. */
  attemptsForgiven?: number;
  retries?: { at: number; message: string }[];
  /** An attempt is under way. If the run wakes to find this, the attempt was interrupted. */
  inFlight?: 'effect' | 'computation';
  /** The attempt is suspended, and goes on when the step is next performed. */
  suspended?: true;
  /** The ports that are live once the step has settled. */
  ports?: string[];
  /** It failed under `onError: fail`, or comes after a step that did. */
  halted?: true;
  error?: RunError;
  wakeAt?: number;
  signals?: string[];
  progress?: unknown;
  /** A run that this step started, which ends with it. */
  child?: string;
  loop?: LoopState;
  startedAt: number;
  endedAt?: number;
}

/** The tool that an open pass of an agent calls. Undefined for a turn, and for the pass of any other loop. */
export const toolOfPass = (loop: LoopState | undefined, index: number) =>
  loop?.batch?.tools[index - loop.batch.first] ?? undefined;

export const isSettled = (step: StepRecord | undefined) =>
  step !== undefined && step.status !== 'running' && step.status !== 'waiting';

/** A step that is ready and has not begun. It follows from its parents, so it need not be stored. */
export const isUntouched = (step: StepRecord) => step.status === 'running' && step.attempts === 0;

export type Ending = { status: 'succeeded' | 'cancelled' } | { status: 'failed'; error: RunError };

export interface ScopeState {
  steps: Map<string, StepRecord>;
  /** How many of its nodes have settled. */
  settled: number;
}

/** Only open scopes are held, so its size follows the work in progress and not the run's history. */
export interface RunState {
  scopes: Map<string, ScopeState>;
  /** The waiting steps by key. */
  waiting: Map<string, StepRecord>;
  stepCount: number;
  ending?: Ending;
}

/** How an event changes the state. It is also exactly what has to be stored. */
export interface Changes {
  steps: StepRecord[];
  removed: StepRecord[];
  closedScopes: string[];
  stepCount: number;
  ending?: Ending;
}

export const emptyState = (): RunState => ({ scopes: new Map(), waiting: new Map(), stepCount: 0 });

export const findStep = (state: RunState, { scope, node }: StepId) => state.scopes.get(scope)?.steps.get(node);

export const countsAsSettled = (step: StepRecord | undefined) => (step?.node !== SCOPE_END && isSettled(step) ? 1 : 0);

export function setStep(state: RunState, id: StepId, step: StepRecord | undefined): void {
  const scope = state.scopes.get(id.scope) ?? { steps: new Map(), settled: 0 };
  state.scopes.set(id.scope, scope);
  scope.settled += countsAsSettled(step) - countsAsSettled(scope.steps.get(id.node));
  if (step) scope.steps.set(id.node, step);
  else scope.steps.delete(id.node);
  if (step?.status === 'waiting') state.waiting.set(keyOf(id), step);
  else state.waiting.delete(keyOf(id));
}

export function applyChanges(state: RunState, changes: Changes): void {
  for (const step of changes.removed) setStep(state, step, undefined);
  for (const step of changes.steps) setStep(state, step, step);
  for (const scope of changes.closedScopes) state.scopes.delete(scope);
  state.stepCount = changes.stepCount;
  state.ending = changes.ending;
}

/** Rebuilds the state from stored steps. With `withFailedPasses` it also loads the passes that a retry reopens. */
export function restoreState(readScope: (scope: string) => Iterable<StepRecord>, withFailedPasses = false): RunState {
  const state = emptyState();
  const scopes = [TOP_SCOPE];
  for (const scope of scopes) {
    for (const step of readScope(scope)) {
      setStep(state, step, step);
      state.stepCount = Math.max(
        state.stepCount,
        step.node === SCOPE_END ? 0 : step.seq + 1,
        step.loop?.stepCount ?? 0,
      );
      const passes = [
        ...(step.loop?.open ?? []),
        ...(withFailedPasses && step.halted ? (step.loop?.failed ?? []) : []),
      ];
      scopes.push(...passes.map((index) => passScope(step, index)));
    }
  }
  return state;
}
