import type { Vertex } from '../../workflow/graph.ts';
import { isLoop } from '../../workflow/node-type.ts';
import { toolsOf } from '../../workflow/tools.ts';
import { type Decider, type Guard, type Guards, type Outcomes, START, takesSeveralClasses } from './guards.ts';
import { type Shape, shapeOf } from './shape.ts';

export interface Arm {
  /** Unset for a plain `else`. */
  guard?: Outcomes;
  block: Block;
}

export type Statement =
  | { kind: 'node'; vertex: Vertex; body?: Block; tools?: Map<string, Block> }
  | { kind: 'if'; arms: Arm[] }
  | { kind: 'parallel'; branches: Block[] }
  | { kind: 'web'; tasks: { vertex: Vertex; block: Block }[] };

export interface Block {
  /** A scope is a workflow's or a loop's body. A branch is a function, which can return its variables. */
  kind: 'scope' | 'branch' | 'plain';
  parent?: Block;
  statements: Statement[];
  /** What holds wherever this block runs. */
  known: Outcomes[];
}

/** Past this depth, each node gets an `if` of its own. */
const DEEPEST_IF = 10;

interface Gated {
  guard?: Outcomes;
  parts: Shape[];
}

function hasOneOutcome(decider: Decider): boolean {
  if (decider === START) return true;
  const { node } = decider;
  return node.type === 'flow/switch' ? (node.config.match ?? 'first') === 'first' : !takesSeveralClasses(node);
}

/** The one decider that a guard depends on, if it has one outcome in a run. */
export function soleDecider(guard: Outcomes | undefined): Decider | undefined {
  const [decider, other] = guard?.keys() ?? [];
  return decider && !other && hasOneOutcome(decider) ? decider : undefined;
}

export const outcomesIn = (guard: Outcomes | undefined) => [...(guard?.values() ?? [])].flatMap((set) => [...set]);

/** Turns a graph into nested blocks of statements. */
export class Layout {
  readonly top: Block;
  /** The block that each working node's statement is in. */
  readonly homes = new Map<Vertex, Block>();
  readonly #guards: Guards;

  constructor(vertices: Vertex[], guards: Guards) {
    this.#guards = guards;
    this.top = this.#scope(vertices);
  }

  holdsIn(block: Block, guard: Guard): boolean {
    return guard === 'always' || block.known.some((known) => this.#guards.implies(known, guard));
  }

  #scope(vertices: Vertex[], parent?: Block): Block {
    const block: Block = { kind: 'scope', parent, statements: [], known: [] };
    this.#series(block, [shapeOf(vertices, (vertex) => this.#guards.works(vertex))]);
    return block;
  }

  #tools({ node, body }: Vertex, parent: Block): Map<string, Block> {
    const stepsOf = (port: unknown) => body.filter(({ tool }) => tool === port);
    return new Map(toolsOf(node).map(({ port }) => [String(port), this.#scope(stepsOf(port), parent)]));
  }

  #nested(kind: Block['kind'], parent: Block, guard?: Outcomes): Block {
    return { kind, parent, statements: [], known: guard ? [...parent.known, guard] : parent.known };
  }

  #working({ vertices }: Shape): Vertex[] {
    return vertices.filter((vertex) => this.#guards.works(vertex));
  }

  #needs(shape: Shape, guard: Guard): boolean {
    return this.#working(shape).every((vertex) => this.#guards.implies(this.#guards.of(vertex), guard));
  }

  /** The guard of a shape's first node, if nothing in the shape runs without it. It is settled before the shape starts. */
  #gateOf(block: Block, shape: Shape): Outcomes | undefined {
    const [first, second] = this.#working(shape);
    const guard = first ? this.#guards.of(first) : 'always';
    if (guard === 'always' || this.holdsIn(block, guard)) return undefined;
    return !second || (block.known.length < DEEPEST_IF && this.#needs(shape, guard)) ? guard : undefined;
  }

  #series(block: Block, shapes: Shape[]): void {
    const flatten = (shape: Shape): Shape[] => (shape.kind === 'series' ? shape.parts.flatMap(flatten) : [shape]);
    const groups: Gated[] = [];
    for (const part of shapes.flatMap(flatten).filter((shape) => this.#working(shape).length > 0)) {
      const last = groups.at(-1);
      if (last?.guard && block.known.length < DEEPEST_IF && this.#needs(part, last.guard)) last.parts.push(part);
      else groups.push({ guard: this.#gateOf(block, part), parts: [part] });
    }
    for (const { guard, parts } of groups) {
      const inner = guard ? this.#nested('plain', block, guard) : block;
      if (guard) block.statements.push({ kind: 'if', arms: [{ guard, block: inner }] });
      if (guard) this.#series(inner, parts);
      else for (const part of parts) this.#unguarded(block, part);
    }
  }

  #unguarded(block: Block, shape: Shape): void {
    if (shape.kind === 'node') {
      const { vertex } = shape;
      this.homes.set(vertex, block);
      const body = isLoop(vertex.node) ? this.#scope(vertex.body, block) : undefined;
      block.statements.push({ kind: 'node', vertex, body, tools: vertex.turn && this.#tools(vertex, block) });
    } else if (shape.kind === 'web') {
      const tasks = shape.vertices.map((vertex) => ({ vertex, block: this.#nested('plain', block) }));
      for (const { vertex, block: inner } of tasks) this.#series(inner, [{ kind: 'node', vertex, vertices: [vertex] }]);
      block.statements.push({ kind: 'web', tasks });
    } else {
      this.#parallel(block, shape.parts);
    }
  }

  /** Parts that the same guard lets in share an arm. Arms that exclude each other share a chain of `else if`. */
  #chainsOf(block: Block, parts: Shape[]): Gated[][] {
    const chains: Gated[][] = [];
    for (const part of parts.filter((shape) => this.#working(shape).length > 0)) {
      const guard = this.#gateOf(block, part);
      const decider = soleDecider(guard);
      const outcomes = outcomesIn(guard);
      const chain = decider && chains.find(([first]) => soleDecider(first?.guard) === decider);
      const rival = chain?.find((arm) => outcomesIn(arm.guard).some((outcome) => outcomes.includes(outcome)));
      if (chain && !rival) chain.push({ guard, parts: [part] });
      else if (rival && outcomesIn(rival.guard).sort().join('\n') === outcomes.sort().join('\n'))
        rival.parts.push(part);
      else chains.push([{ guard, parts: [part] }]);
    }
    return chains;
  }

  #parallel(block: Block, parts: Shape[]): void {
    const chains = this.#chainsOf(block, parts);
    const branches = chains.map((chain) => {
      const branch = chains.length === 1 ? block : this.#nested('branch', block);
      const [first] = chain;
      if (first && chain.length === 1 && first.parts.length === 1) this.#series(branch, first.parts);
      else this.#chain(branch, chain);
      return branch;
    });
    if (branches.length > 1) block.statements.push({ kind: 'parallel', branches });
  }

  #chain(block: Block, chain: Gated[]): void {
    const decider = soleDecider(chain[0]?.guard) ?? START;
    const all = this.#guards.outcomesOf(decider);
    const rankOf = ({ guard }: Gated) => Math.min(...outcomesIn(guard).map((outcome) => all.indexOf(outcome)));
    const coversAll =
      chain.flatMap(({ guard }) => outcomesIn(guard)).length === all.length &&
      this.holdsIn(block, this.#guards.of(decider));

    const arms = chain
      .toSorted((a, b) => rankOf(a) - rankOf(b))
      .map(({ guard, parts }, index): Arm => {
        const inner = this.#nested('plain', block, guard);
        this.#parallel(inner, parts);
        return { guard: coversAll && index > 0 && index === chain.length - 1 ? undefined : guard, block: inner };
      });
    block.statements.push({ kind: 'if', arms });
  }
}
