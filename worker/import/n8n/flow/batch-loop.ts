import { areAllExclusive, asList, layoutFor, packedItems, type Stream, unconnected } from '../items/stream.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import type { SourceNode } from '../source/workflow.ts';
import { NodeContext } from '../steps/context.ts';
import { rearranged } from '../steps/control.ts';
import { insidePass, loopOver } from '../steps/loop.ts';
import { failureModeOf } from '../steps/policies.ts';
import { js, stepValue } from '../syntax/code.ts';
import { joinInto } from './arrivals.ts';
import type { SourceGraph } from './graph.ts';
import { drawPlaceholder } from './node.ts';
import type { Walk } from './walk.ts';

// "Loop Over Items", whose body leads back to it.

export const isBatchLoop = ({ kind, disabled }: SourceNode) => kind === 'splitInBatches' && !disabled;

/** Version 3 swapped the two outputs. */
const loopOutputOf = ({ typeVersion }: SourceNode) => (typeVersion >= 3 ? 1 : 0);

export function batchBodyOf(graph: SourceGraph, head: SourceNode): Set<SourceNode> {
  const first = graph.edgesFrom(head).filter((edge) => edge.output === loopOutputOf(head) && edge.to !== head);
  return graph.reachedFrom(first.map(({ to }) => to));
}

/** Why the body cannot be a loop's, if it cannot. */
function checkBody(graph: SourceGraph, head: SourceNode, body: Set<SourceNode>): void {
  const back = graph.edgesTo(head).filter((edge) => graph.backEdges.has(edge));
  if (back.some(({ from, output }) => !body.has(from) && !(from === head && output === loopOutputOf(head))))
    throw new Unconvertible('What follows its output "done" leads back to it');
  for (const node of body) {
    const entry = graph
      .edgesTo(node)
      .find(({ from, output }) => !body.has(from) && !(from === head && output === loopOutputOf(head)));
    if (entry) throw new Unconvertible(`"${node.name}" is reached both from inside the loop and from outside it`);
    const exit = graph.edgesFrom(node).find(({ to }) => !body.has(to) && to !== head);
    if (exit) throw new Unconvertible(`"${node.name}" leads out of the loop, back to "${exit.to.name}"`);
  }
}

/** A node at which a pass can be left with nothing to bring back. */
function findDeadEnd(graph: SourceGraph, head: SourceNode, body: Set<SourceNode>): SourceNode | undefined {
  const leadsBack = new Set([head]);
  for (const node of leadsBack) for (const { from } of graph.edgesTo(node)) if (body.has(from)) leadsBack.add(from);
  return [...body].find((node) => {
    const outputs = new Set(graph.edgesFrom(node).flatMap(({ to, output }) => (leadsBack.has(to) ? output : [])));
    if (outputs.size === 0 || node.disabled || node.alwaysOutputData) return false;
    if (node.kind === 'switch') return graph.edgesFrom(node).some(({ output }) => !outputs.has(output));
    return node.kind === 'filter' || ((node.kind === 'if' || failureModeOf(node) === 'output') && outputs.size < 2);
  });
}

function readBatchSize(node: NodeContext, isNested: boolean): number {
  const { parameters } = node;
  const resets = parameters.has('options.reset') && parameters.raw('options.reset') !== false;
  if (resets && !isNested) throw new Unconvertible('It is set to start over, which a loop here cannot');
  if (isNested)
    node.note(
      'attention',
      'This inner loop starts afresh in every pass of the outer one. In n8n that depended on "Reset"',
    );
  const size = Math.max(1, Math.floor(parameters.number('batchSize', node.version >= 3 ? 1 : 10)));
  const [unread] = parameters.unread();
  if (unread) throw new Unconvertible(`The setting "${unread}" has no counterpart here`);
  return size;
}

function firstBatch(node: NodeContext, size: number): Stream {
  const input = asList(node.input);
  const value = js`${packedItems(input, layoutFor(input, node.wanted))}.slice(0, ${size})`;
  const { id } = node.draw(input, { type: 'data/set', config: { value } });
  return rearranged(node, input, id, stepValue(id), input.list.mayBeEmpty);
}

export function drawBatchLoop(walk: Walk, head: SourceNode): void {
  const { graph, conversion } = walk;
  const node = new NodeContext(head, conversion);
  const body = batchBodyOf(graph, head);
  const entry = joinInto(
    graph,
    node,
    walk.take(head).map(({ stream }) => stream),
  );
  node.inputs = walk.afterWhatIsRead(node, [entry ?? unconnected()], body);

  const leadsBack = graph.edgesTo(head).some((edge) => graph.backEdges.has(edge));
  let batchSize: number;
  try {
    if (leadsBack) checkBody(graph, head, body);
    batchSize = readBatchSize(node, conversion.runIndex !== 0);
  } catch (error) {
    if (!(error instanceof Unconvertible)) throw error;
    walk.send(node, drawPlaceholder(node, error.message));
    return;
  }
  const loopOutput = loopOutputOf(head);
  const onOutput = (index: number, stream: Stream) => (index === 0 ? [stream] : [undefined, stream]);
  if (!leadsBack) {
    node.note(
      'attention',
      'Nothing leads back to it, so n8n only ever ran its first batch, and never "done". It does the same here',
    );
    walk.send(node, onOutput(loopOutput, firstBatch(node, batchSize)));
    return;
  }
  const deadEnd = findDeadEnd(graph, head, body);
  if (deadEnd) {
    const message = `In n8n, a pass in which "${deadEnd.name}" let nothing lead back ended the whole loop, without "done". Here the loop goes on`;
    node.note('attention', message);
  }

  const done = loopOver(node, node.input, { batchSize, wanted: node.wantedAfter }, (pass, id) =>
    insidePass(node, id, () =>
      walk.inBody(() => {
        walk.send(node, onOutput(loopOutput, pass), ({ output }) => output === loopOutput);
        walk.convertAll(body);
        const back = walk.take(head).map(({ stream }) => stream);
        if (batchSize > 1 && !areAllExclusive(back))
          node.note(
            'attention',
            'A batch can lead back by several connections, which made n8n give "done" several times. Here it is given once',
          );
        return back;
      }),
    ),
  );
  walk.send(node, onOutput(1 - loopOutput, done), ({ output }) => output !== loopOutput);
}
