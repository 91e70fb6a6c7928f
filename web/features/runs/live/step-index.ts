import type { StepStatus, StepSummary } from '../../../../worker/workflow/run.ts';

/** The loop passes around a step, outermost first. */
export type Passes = StepSummary['passes'];

/** Of a node's steps in many passes, the first of these that there is stands for the node. */
const MOST_TELLING: StepStatus[] = ['running', 'waiting', 'failed', 'cancelled', 'succeeded', 'skipped'];

export const mostTelling = (has: (status: StepStatus) => unknown) => MOST_TELLING.find(has);

const scopeKey = (passes: Passes) => JSON.stringify(passes.map(({ loop, index }) => [loop, index]));
const loopKey = (passes: Passes, loop: string) => scopeKey(passes) + loop;

function inner<Key, Value>(outer: Map<Key, Value>, key: Key, empty: () => NoInfer<Value>): Value {
  if (!outer.has(key)) outer.set(key, empty());
  return outer.get(key) as Value;
}

/** A run's steps. Taking one in costs the same however many there are, which may be 100,000. */
export class StepIndex {
  readonly #byKey = new Map<string, StepSummary>();
  readonly #byScope = new Map<string, Map<string, StepSummary>>();
  readonly #byNode = new Map<string, Partial<Record<StepStatus, Map<string, StepSummary>>>>();
  readonly #portsByNode = new Map<string, Set<string>>();
  readonly #passCounts = new Map<string, number>();

  get size(): number {
    return this.#byKey.size;
  }

  has(key: string): boolean {
    return this.#byKey.has(key);
  }

  put(step: StepSummary): void {
    const { key, node, status, passes, ports } = step;
    // An item of `each` is a step of the same node, and must not stand for it.
    const owner = passes.at(-1)?.loop === node ? `${node}[]` : node;
    const groups = inner(this.#byNode, owner, () => ({}));
    const before = this.#byKey.get(key);
    if (before) groups[before.status]?.delete(key);
    groups[status] = (groups[status] ?? new Map()).set(key, step);
    this.#byKey.set(key, step);
    inner(this.#byScope, scopeKey(passes), () => new Map()).set(node, step);
    for (const port of ports) inner(this.#portsByNode, owner, () => new Set()).add(port);
    const pass = passes.at(-1);
    if (!pass) return;
    const loop = loopKey(passes.slice(0, -1), pass.loop);
    this.#passCounts.set(loop, Math.max(this.#passCounts.get(loop) ?? 0, pass.index + 1));
  }

  /** The steps of the top level, or of one pass, in the order that they began. */
  stepsIn(passes: Passes): StepSummary[] {
    const steps = [...(this.#byScope.get(scopeKey(passes))?.values() ?? [])];
    return steps.sort((a, b) => Date.parse(a.startedAt) - Date.parse(b.startedAt));
  }

  passCountOf({ passes, node }: StepSummary): number {
    return this.#passCounts.get(loopKey(passes, node)) ?? 0;
  }

  /** The passes of a loop that hold a step with this status, at any depth. */
  passesWith(status: StepStatus, { passes: around, node }: StepSummary): number[] {
    const found = new Set<number>();
    for (const groups of this.#byNode.values()) {
      for (const { passes } of groups[status]?.values() ?? []) {
        const pass = passes[around.length];
        if (pass?.loop === node && startsWith(passes, around)) found.add(pass.index);
      }
    }
    return [...found].sort((a, b) => a - b);
  }

  /** The step that stands for a node, with the ports that any of its passes left by. */
  stepFor(node: string): StepSummary | undefined {
    const groups = this.#byNode.get(node) ?? {};
    const status = mostTelling((candidate) => groups[candidate]?.size);
    const step = status && groups[status]?.values().next().value;
    return step && { ...step, ports: [...(this.#portsByNode.get(node) ?? [])] };
  }
}

export const startsWith = (passes: Passes, start: Passes) =>
  start.every(({ loop, index }, depth) => passes[depth]?.loop === loop && passes[depth].index === index);
