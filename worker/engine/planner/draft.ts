import type { Graph, Vertex } from '../../workflow/graph.ts';
import type { Command, Plan } from './events.ts';
import {
  countsAsSettled,
  type Ending,
  findStep,
  keyOf,
  passOf,
  type RunState,
  SCOPE_END,
  type StepId,
  type StepRecord,
  toolOfPass,
  vertexAt,
} from './state.ts';

/** Sorts after every real step of its scope. */
export const SCOPE_END_SEQ = 9_999_999;

/** The next state while it is being worked out. It reads through to the old state and never changes it. */
export class Draft {
  readonly graph: Graph;
  readonly before: RunState;
  readonly now: number;
  readonly commands: Command[] = [];
  stepCount: number;
  ending?: Ending;
  /** During a retry: the nodes that have changed. */
  corrected: string[] = [];

  readonly #steps = new Map<string, StepRecord | undefined>();
  readonly #removed: StepRecord[] = [];
  readonly #newlySettled = new Map<string, number>();
  readonly #closedScopes = new Set<string>();
  readonly #deferred: (() => void)[] = [];

  constructor(graph: Graph, before: RunState, now: number) {
    this.graph = graph;
    this.before = before;
    this.now = now;
    this.stepCount = before.stepCount;
    this.ending = before.ending;
  }

  get(id: StepId): StepRecord | undefined {
    const key = keyOf(id);
    return this.#steps.has(key) ? this.#steps.get(key) : findStep(this.before, id);
  }

  /** A record for a step that has just become ready. One that a retry reopens keeps the history of its attempts. */
  create({ scope, node }: StepId): StepRecord {
    const seq = node === SCOPE_END ? SCOPE_END_SEQ : this.stepCount++;
    const step: StepRecord = { scope, node, seq, status: 'running', attempts: 0, startedAt: this.now };
    const earlier = findStep(this.before, step);
    if (!earlier?.attempts) return step;
    // A cancelled step also keeps its progress, since the job that it started may still be going.
    const progress = earlier.status === 'cancelled' && !this.corrected.includes(node) ? earlier.progress : undefined;
    return {
      ...step,
      attempts: earlier.attempts,
      attemptsForgiven: earlier.attempts,
      retries: earlier.retries,
      progress,
    };
  }

  put(step: StepRecord): void {
    this.#set(step, step);
  }

  remove(step: StepRecord): void {
    this.#removed.push(step);
    this.#set(step, undefined);
  }

  perform(step: StepRecord): void {
    this.put({ ...step, status: 'running', wakeAt: undefined, signals: undefined });
    this.commands.push({ type: 'perform', step: { scope: step.scope, node: step.node } });
  }

  vertexOf(step: StepId): Vertex {
    const vertex = vertexAt(this.graph, step);
    if (!vertex) throw new Error(`The graph has no node "${step.node}"`);
    return vertex;
  }

  nodesOf(scope: string): Vertex[] {
    const pass = passOf(scope);
    if (!pass) return this.graph.top;
    const { perItem, turn, body } = this.vertexOf(pass.loop);
    if (!turn) return perItem ? [perItem] : body;
    const tool = this.toolOf(scope);
    return tool === undefined ? [turn] : body.filter((vertex) => vertex.tool === tool);
  }

  /** The tool that a scope is a call of, if it is one. */
  toolOf(scope: string): string | undefined {
    const pass = passOf(scope);
    return pass && toolOfPass(this.get(pass.loop)?.loop, pass.index);
  }

  settledIn(scope: string): number {
    return (this.before.scopes.get(scope)?.settled ?? 0) + (this.#newlySettled.get(scope) ?? 0);
  }

  close(scope: string): void {
    this.#closedScopes.add(scope);
  }

  isClosed(scope: string): boolean {
    return this.#closedScopes.has(scope);
  }

  /** Queues follow-up work, so that a long run of skips or empty passes does not deepen the stack. */
  defer(work: () => void): void {
    this.#deferred.push(work);
  }

  finish(): Plan {
    for (const work of this.#deferred) work();
    const steps = [...this.#steps.values()].filter((step) => step !== undefined);
    const { stepCount, ending, commands } = this;
    return {
      changes: { steps, removed: this.#removed, closedScopes: [...this.#closedScopes], stepCount, ending },
      commands,
    };
  }

  #set(id: StepId, step: StepRecord | undefined): void {
    const change = countsAsSettled(step) - countsAsSettled(this.get(id));
    if (change !== 0) this.#newlySettled.set(id.scope, (this.#newlySettled.get(id.scope) ?? 0) + change);
    this.#steps.set(keyOf(id), step);
  }
}
