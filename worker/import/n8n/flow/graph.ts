import { converters } from '../nodes/index.ts';
import type { SourceEdge, SourceNode, SourceWorkflow } from '../source/workflow.ts';

export const isTriggerNode = ({ kind }: SourceNode) =>
  converters.get(kind)?.isTrigger ?? /Trigger$|^emailReadImap$/.test(kind);

/** The connections that carry items, in the order that n8n follows them. */
export class SourceGraph {
  /** Parents before children, with each branch finished before the one below it. Sub-nodes are left out. */
  readonly order: SourceNode[] = [];
  /** The nodes that a run can reach, with their sub-nodes. */
  readonly running: Set<SourceNode>;
  /** The connections that lead back to the start of a cycle. */
  readonly backEdges = new Set<SourceEdge>();
  readonly #outgoing: Map<SourceNode, SourceEdge[]>;
  readonly #incoming: Map<SourceNode, SourceEdge[]>;

  constructor({ nodes, edges }: SourceWorkflow) {
    const main = edges.filter(({ kind, to }) => kind === 'main' && !isTriggerNode(to));
    const fromTheTop = main.toSorted(
      (a, b) => a.to.position[1] - b.to.position[1] || a.to.position[0] - b.to.position[0],
    );
    this.#outgoing = Map.groupBy(fromTheTop, ({ from }) => from);
    this.#incoming = Map.groupBy(main, ({ to }) => to);

    const attached = new Set(edges.filter(({ kind }) => kind !== 'main').map(({ from }) => from));
    const inFlow = nodes.filter((node) => !attached.has(node) || this.#incoming.has(node) || this.#outgoing.has(node));
    const sources = inFlow.filter((node) => !this.#incoming.has(node));
    const starts = [...sources.filter(isTriggerNode), ...sources.filter((node) => !isTriggerNode(node)), ...inFlow];
    this.#findBackEdges(starts);
    this.#sort(starts);

    // Any node of an unknown type that starts a branch may be a trigger.
    const mayStart = (node: SourceNode) =>
      isTriggerNode(node) || (!converters.has(node.kind) && node.kind !== 'splitInBatches' && this.#outgoing.has(node));
    this.running = new Set(sources.filter((node) => !node.disabled && mayStart(node)));
    const attachedTo = Map.groupBy(
      edges.filter(({ kind }) => kind !== 'main'),
      ({ to }) => to,
    );
    for (const node of this.running) {
      for (const { to } of this.edgesFrom(node)) this.running.add(to);
      if (!node.disabled) for (const { from } of attachedTo.get(node) ?? []) this.running.add(from);
    }
  }

  edgesFrom(node: SourceNode): SourceEdge[] {
    return this.#outgoing.get(node) ?? [];
  }

  edgesTo(node: SourceNode): SourceEdge[] {
    return this.#incoming.get(node) ?? [];
  }

  /** These nodes and all that follow them, short of going back in a cycle. */
  reachedFrom(nodes: Iterable<SourceNode>): Set<SourceNode> {
    const reached = new Set(nodes);
    for (const node of reached)
      for (const edge of this.edgesFrom(node)) if (!this.backEdges.has(edge)) reached.add(edge.to);
    return reached;
  }

  #findBackEdges(starts: SourceNode[]): void {
    const states = new Map<SourceNode, 'open' | 'done'>();
    const visit = (node: SourceNode) => {
      states.set(node, 'open');
      for (const edge of this.edgesFrom(node)) {
        if (states.get(edge.to) === 'open') this.backEdges.add(edge);
        else if (!states.has(edge.to)) visit(edge.to);
      }
      states.set(node, 'done');
    };
    for (const node of starts) if (!states.has(node)) visit(node);
  }

  #sort(starts: SourceNode[]): void {
    const placed = new Set<SourceNode>();
    const isReady = (node: SourceNode) =>
      this.edgesTo(node).every((edge) => this.backEdges.has(edge) || placed.has(edge.from));
    const visit = (node: SourceNode) => {
      if (placed.has(node) || !isReady(node)) return;
      placed.add(node);
      this.order.push(node);
      for (const { to } of this.edgesFrom(node)) visit(to);
    };
    for (const node of starts) visit(node);
  }
}
