import { builtins } from '../../workflow/builtins/index.ts';
import { isTrigger, type WorkflowNode } from '../../workflow/document.ts';
import { entersBody, type Graph, type Link, type Vertex } from '../../workflow/graph.ts';
import {
  type Catalogue,
  CLASSIFY_TYPE,
  ERROR_PORT,
  isBodyPort,
  passThroughPort,
  portsOf,
} from '../../workflow/node-type.ts';

/** Stands for the choice of trigger, whose outcomes are the triggers' ids. */
export const START = 'start';
export type Decider = Vertex | typeof START;

/** When something runs: always, or if any of these nodes had one of these outcomes. An empty map is never. */
export type Guard = 'always' | Outcomes;
export type Outcomes = ReadonlyMap<Decider, ReadonlySet<string>>;

const NEVER: Guard = new Map();
/** Past this many nodes, "that step ran" is easier to read than the reasons why it did. */
const LONGEST_INHERITED = 2;

export const isNever = (guard: Guard) => guard !== 'always' && guard.size === 0;
/** Whether a node's value is the output of a step function. A Set is only its value, so it needs none. */
export const isStep = ({ node }: Vertex) => !builtins.has(node.type) && node.type !== 'data/set';

export const recovers = (node: WorkflowNode) => node.onError === 'continue' || node.onError === 'branch';

/** The outcome of a Classify step that chose no class. No edge leaves by it. */
const NO_CLASS = '\0none';
export const takesSeveralClasses = ({ type, config, each }: WorkflowNode) =>
  type === CLASSIFY_TYPE && !each && (config.multiple ?? false) !== false;

/** Works out, from the edges alone, under which outcomes of earlier steps each node runs. */
export class Guards {
  readonly #guards = new Map<Decider, Guard>([[START, 'always']]);
  readonly #outcomes = new Map<Decider, string[]>();
  readonly #implied = new WeakMap<Outcomes, Map<Decider, boolean>>();

  /** `triggers` are the ids of those that a run can start at. */
  constructor(graph: Graph, catalogue: Catalogue, triggers: string[]) {
    this.#outcomes.set(START, triggers);
    for (const vertex of graph.order) {
      const { id, node, incoming } = vertex;
      const ports = portsOf(node, catalogue.get(node.type)).filter(
        (port) => port !== ERROR_PORT && !isBodyPort(node, port),
      );
      if (takesSeveralClasses(node)) ports.push(NO_CLASS);
      this.#outcomes.set(vertex, recovers(node) && !isTrigger(node) ? [...ports, ERROR_PORT] : ports);
      const started = triggers.includes(id) ? new Map([[START, new Set([id])] as const]) : NEVER;
      this.#guards.set(vertex, this.anyOf(isTrigger(node) ? [started] : incoming.map((link) => this.ofLink(link))));
    }
  }

  of(decider: Decider): Guard {
    return this.#guards.get(decider) ?? NEVER;
  }

  /** The ways that it can end and let the run go on: its ports, and `error` if it recovers from a failure. */
  outcomesOf(decider: Decider): string[] {
    return this.#outcomes.get(decider) ?? [];
  }

  /** Whether any run does work for this node. */
  works(vertex: Vertex): boolean {
    return !isTrigger(vertex.node) && !vertex.node.disabled && !isNever(this.of(vertex));
  }

  /** The outcomes of a node that make an edge from it live. */
  outcomesFor({ from, port }: Link): string[] {
    const afterFailure = from.node.onError === 'branch' ? ERROR_PORT : passThroughPort(from.node);
    return this.outcomesOf(from).filter((outcome) => port === (outcome === ERROR_PORT ? afterFailure : outcome));
  }

  ofLink(link: Link): Guard {
    const { from, port } = link;
    if (entersBody(link)) return 'always';
    if (isTrigger(from.node)) return this.of(from);
    if (!this.works(from)) return port === passThroughPort(from.node) ? this.of(from) : NEVER;
    return this.anyOf([new Map([[from, new Set(this.outcomesFor(link))]])]);
  }

  /** Whether `consequence` holds whenever `premise` does. */
  implies(premise: Guard, consequence: Guard): boolean {
    if (consequence === 'always' || premise === 'always') return consequence === 'always';
    return [...premise].every(
      ([decider, outcomes]) =>
        [...outcomes].every((outcome) => consequence.get(decider)?.has(outcome)) ||
        this.#runsOnlyIf(decider, consequence),
    );
  }

  anyOf(guards: Guard[]): Guard {
    const merged = new Map<Decider, Set<string>>();
    const queue = [...guards];
    for (const guard of queue) {
      if (guard === 'always') return guard;
      for (const [decider, added] of guard) {
        const outcomes = new Set([...(merged.get(decider) ?? []), ...added]);
        const own = this.of(decider);
        const isAnyOutcome = outcomes.size === this.outcomesOf(decider).length;
        if (isAnyOutcome && (own === 'always' || own.size <= LONGEST_INHERITED)) {
          merged.delete(decider);
          queue.push(own);
        } else if (outcomes.size > 0) {
          merged.set(decider, outcomes);
        }
      }
    }
    return new Map([...merged].filter(([decider]) => merged.size === 1 || !this.#runsOnlyIf(decider, merged)));
  }

  #runsOnlyIf(decider: Decider, consequence: Outcomes): boolean {
    const known = this.#implied.get(consequence) ?? new Map<Decider, boolean>();
    this.#implied.set(consequence, known);
    const answer = known.get(decider) ?? this.implies(this.of(decider), consequence);
    known.set(decider, answer);
    return answer;
  }
}
