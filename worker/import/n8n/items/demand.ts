import type { SourceEdge, SourceNode } from '../source/workflow.ts';
import { isResultSlot } from './slots.ts';
import type { Wanted } from './stream.ts';

/** What a node read during a trial conversion. */
export interface Reads {
  /** Slots of its items, each with the name of the node that it comes from. Files come from no node in particular. */
  slots: Map<string, string | undefined>;
  /** The nodes whose whole output it reads. */
  outputs: Set<string>;
}

/** Which slots have to travel along each connection. Items carry nothing else, so most stay bare JSON. */
export class Demand {
  readonly #reads: ReadonlyMap<SourceNode, Reads>;
  readonly #after = new Map<SourceNode, Set<string>>();

  constructor(reads: ReadonlyMap<SourceNode, Reads>, edges: SourceEdge[]) {
    this.#reads = reads;
    const edgesTo = Map.groupBy(edges, ({ to }) => to);
    for (const [reader, { slots }] of reads) {
      for (const [slot, origin] of slots) {
        const waiting = [reader];
        for (const node of waiting) {
          for (const { from } of edgesTo.get(node) ?? []) {
            const wanted = this.#after.get(from) ?? new Set();
            if (!wanted.has(slot) && from.name !== origin) waiting.push(from);
            this.#after.set(from, wanted.add(slot));
          }
        }
      }
    }
  }

  /** The slots that the nodes after this one read. */
  slotsAfter(node: SourceNode): ReadonlySet<string> {
    return this.#after.get(node) ?? new Set();
  }

  after(node: SourceNode): Wanted {
    return (slot) => slot === 'json' || this.slotsAfter(node).has(slot);
  }

  /** The same, with what the node reads itself. */
  from(node: SourceNode): Wanted {
    return (slot) => this.after(node)(slot) || isResultSlot(slot) || this.#reads.get(node)?.slots.has(slot) === true;
  }

  outputsReadBy(nodes: Iterable<SourceNode>): Set<string> {
    return new Set([...nodes].flatMap((node) => [...(this.#reads.get(node)?.outputs ?? [])]));
  }
}
