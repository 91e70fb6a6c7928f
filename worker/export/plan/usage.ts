import type { Vertex } from '../../workflow/graph.ts';
import type { Block, Layout } from './layout.ts';

function encloses(outer: Block, inner: Block | undefined): boolean {
  return inner !== undefined && (inner === outer || encloses(outer, inner.parent));
}

/** Where each node's value is read, which decides whether it gets a variable and where that is declared. */
export class Usage {
  readonly #layout: Layout;
  readonly #read = new Set<Vertex>();
  readonly #hoisted = new Set<Vertex>();
  readonly #returned = new Map<Block, Set<Vertex>>();

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  note(vertex: Vertex, from: Block): void {
    this.#read.add(vertex);
    let block = this.#layout.homes.get(vertex);
    while (block?.kind === 'branch' && !encloses(block, from)) {
      this.#returned.set(block, (this.#returned.get(block) ?? new Set<Vertex>()).add(vertex));
      block = block.parent;
    }
    if (!block || !encloses(block, from)) this.#hoisted.add(vertex);
  }

  isRead(vertex: Vertex): boolean {
    return this.#read.has(vertex);
  }

  /** Read where it may not have run, so it is declared with `let` at the top of its scope. */
  isHoisted(vertex: Vertex): boolean {
    return this.#hoisted.has(vertex);
  }

  /** The values that a parallel branch hands to the code after it. */
  returnedBy(branch: Block): Vertex[] {
    return [...(this.#returned.get(branch) ?? [])].filter((vertex) => !this.isHoisted(vertex));
  }
}
