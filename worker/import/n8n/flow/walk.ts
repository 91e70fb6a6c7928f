import { limits } from '../../../workflow/limits.ts';
import { Refusal } from '../../../workflow/refusal.ts';
import { type Stream, unconnected } from '../items/stream.ts';
import type { SourceEdge, SourceNode } from '../source/workflow.ts';
import { NodeContext } from '../steps/context.ts';
import { waitFor } from '../steps/control.ts';
import type { Conversion } from '../steps/conversion.ts';
import { type Arrival, runsOf } from './arrivals.ts';
import { drawBatchLoop, isBatchLoop } from './batch-loop.ts';
import { drawCycle } from './cycle.ts';
import { isTriggerNode, type SourceGraph } from './graph.ts';
import { convertNode, leaving } from './node.ts';

const neverReached = ({ inputs: [input] }: NodeContext): Stream => ({
  ...(input ?? unconnected()),
  exits: [],
  live: unconnected().live,
});

/** Follows the connections of a workflow in n8n's order, and converts each node with the items that reach it. */
export class Walk {
  readonly conversion: Conversion;
  readonly graph: SourceGraph;
  /** The streams that wait for a node that is not converted yet. */
  arrivals: Arrival[] = [];
  /** The streams that lead nowhere, in the order that n8n would have run them. */
  ends: Stream[] = [];
  /** The latest output of each node, where it can still be read. */
  #outputs = new Map<string, Stream>();
  readonly #converted = new Set<SourceNode>();

  constructor(conversion: Conversion, graph: SourceGraph) {
    this.conversion = conversion;
    this.graph = graph;
  }

  convertAll(nodes: ReadonlySet<SourceNode>): void {
    for (const source of this.graph.order) {
      if (!nodes.has(source) || this.#converted.has(source)) continue;
      this.#converted.add(source);
      const startsCycle = this.graph.edgesTo(source).some((edge) => this.graph.backEdges.has(edge));
      if (isBatchLoop(source)) drawBatchLoop(this, source);
      else if (startsCycle) drawCycle(this, source);
      else this.convert(source, this.take(source));
      if (this.conversion.drawing.steps.length > limits.nodes)
        throw new Refusal('too_large', `Once converted, the workflow has more than the limit of ${limits.nodes} steps`);
    }
  }

  /** Converts the nodes of a loop's body. What they give cannot be read after the loop. */
  inBody<Result>(work: () => Result): Result {
    const [outputs, ends] = [this.#outputs, this.ends];
    this.#outputs = new Map();
    this.ends = [];
    const result = work();
    this.#outputs = outputs;
    this.ends = ends;
    return result;
  }

  /** Removes and gives the arrivals at a node. */
  take(source: SourceNode): Arrival[] {
    const own = this.arrivals.filter(({ edge }) => edge.to === source);
    this.arrivals = this.arrivals.filter(({ edge }) => edge.to !== source);
    return own;
  }

  /** A node is converted once for each of its runs that has to stay apart. */
  convert(source: SourceNode, arrivals: Arrival[]): void {
    for (const inputsFor of runsOf(this, source, arrivals)) {
      const node = new NodeContext(source, this.conversion);
      node.inputs = isTriggerNode(source) ? [] : this.afterWhatIsRead(node, inputsFor(node), [source]);
      this.send(node, convertNode(node));
    }
  }

  /** n8n runs branches in turn, so a node may read one that is not before it. Here it has to wait for that one. */
  afterWhatIsRead(
    node: NodeContext,
    inputs: (Stream | undefined)[],
    readers: Iterable<SourceNode>,
  ): (Stream | undefined)[] {
    const [input = inputs.length === 0 ? unconnected() : undefined, ...rest] = inputs;
    if (!input) return inputs;
    const read = [...this.conversion.demand.outputsReadBy(readers)].filter((name) => !input.upstream.has(name));
    const others = new Map([...this.#outputs].filter(([name]) => read.includes(name)));
    return [others.size > 0 ? waitFor(node, input, others) : input, ...rest];
  }

  /** Passes a node's outputs along its connections, or along those that `isFollowed` picks. */
  send(
    node: NodeContext,
    outputs: (Stream | undefined)[],
    isFollowed: (edge: SourceEdge) => boolean = () => true,
  ): void {
    const edges = this.graph.edgesFrom(node.source);
    const streams = outputs.map((output) => output && leaving(node, output));
    for (const edge of edges.filter(isFollowed)) {
      const stream = streams[edge.output];
      // What follows an output that never gives items is still drawn, and may still read the nodes before it.
      this.arrivals.push({ edge, stream: stream ?? neverReached(node) });
      if (!stream)
        node.note(
          'converted',
          `Its output ${edge.output + 1} never gives items, so the connection to "${edge.to.name}" was removed`,
        );
    }
    this.ends.push(
      ...streams.filter((stream, index): stream is Stream => !!stream && !edges.some(({ output }) => output === index)),
    );
    if (streams[0]) this.#outputs.set(node.source.name, streams[0]);
  }
}
