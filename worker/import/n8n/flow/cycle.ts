import { BODY_PORT } from '../../../workflow/node-type.ts';
import { layoutOf, originsIn } from '../items/slots.ts';
import { listOf, packedItems, type Stream, slotsAt, unconnected } from '../items/stream.ts';
import type { SourceEdge, SourceNode } from '../source/workflow.ts';
import { NodeContext, through } from '../steps/context.ts';
import { withItems } from '../steps/control.ts';
import { afterLoop, collected, concatenated, insidePass } from '../steps/loop.ts';
import { failureModeOf } from '../steps/policies.ts';
import { type Fields, js, member, stepValue, variable } from '../syntax/code.ts';
import { joinInto } from './arrivals.ts';
import { batchBodyOf, isBatchLoop } from './batch-loop.ts';
import type { SourceGraph } from './graph.ts';
import { drawPlaceholder } from './node.ts';
import type { Walk } from './walk.ts';

// Any other cycle, such as "wait, ask, and go back until it is done". It becomes a repeat that runs until no item leads back.

const MOST_PASSES = 10_000;

const isClosed = (graph: SourceGraph, nodes: Set<SourceNode>, head: SourceNode) =>
  [...nodes].every((node) => node === head || graph.edgesTo(node).every(({ from }) => nodes.has(from)));

/** The nodes on the cycle, and the side branches that run in each pass. Undefined for a cycle with several ways in. */
function bodyOf(graph: SourceGraph, head: SourceNode): Set<SourceNode> | undefined {
  const after = graph.reachedFrom([head]);
  const cycle = new Set([head, ...graph.edgesTo(head).flatMap((edge) => (graph.backEdges.has(edge) ? edge.from : []))]);
  for (const node of cycle) {
    if (node !== head) for (const { from } of graph.edgesTo(node)) if (after.has(from)) cycle.add(from);
    if (isBatchLoop(node)) for (const inner of batchBodyOf(graph, node)) cycle.add(inner);
  }
  if (!isClosed(graph, cycle, head)) return undefined;

  const leaves = ({ from, output }: SourceEdge) =>
    (from.kind === 'if' || from.kind === 'switch' || failureModeOf(from) === 'output') &&
    !graph.edgesFrom(from).some((other) => other.output === output && cycle.has(other.to));
  const sideways = [...cycle]
    .flatMap((node) => graph.edgesFrom(node))
    .filter((edge) => !cycle.has(edge.to) && !graph.backEdges.has(edge) && !leaves(edge));
  const withSides = new Set([...cycle, ...graph.reachedFrom(sideways.map(({ to }) => to))]);
  return isClosed(graph, withSides, head) ? withSides : cycle;
}

/** Draws the step that gives a pass its items: those that entered, and later those that led back. */
function startPass(node: NodeContext, entry: Stream, repeatId: string) {
  const shared = originsIn(entry.shared);
  const slots = [...Object.keys(slotsAt(entry)), 'binary'];
  const layout = layoutOf(slots.filter((slot) => node.wanted(slot) && !(slot in shared)));
  const start: Stream = { ...entry, exits: [{ from: repeatId, port: BODY_PORT }], live: undefined, shared };
  const value = js`loop.previous?.again ?? ${packedItems(entry, layout)}`;
  const { id } = node.draw(start, {
    id: node.idFor('pass'),
    label: 'Items of this pass',
    type: 'data/set',
    config: { value },
  });
  return { layout, pass: { ...through(start, id), list: listOf(stepValue(id), layout, false) } };
}

export function drawCycle(walk: Walk, head: SourceNode): void {
  const { graph, conversion } = walk;
  const node = new NodeContext(head, conversion);
  const body = bodyOf(graph, head);
  const arrivals = walk.take(head);
  if (!body || head.kind === 'merge') {
    node.inputs = arrivals.map(({ stream }) => stream);
    walk.send(
      node,
      drawPlaceholder(node, 'It is part of a cycle that has several ways in, which no loop can stand for'),
    );
    return;
  }
  const joined =
    joinInto(
      graph,
      node,
      arrivals.map(({ stream }) => stream),
    ) ?? unconnected();
  const entry = withItems(node, walk.afterWhatIsRead(node, [joined], body)[0]);
  const step = { id: node.idFor('repeat'), label: `Repeat from ${head.name}`, type: 'flow/repeat' };
  const repeat = node.draw(entry, { ...step, config: { max: MOST_PASSES } });
  const { layout, pass } = startPass(node, entry, repeat.id);

  const back = insidePass(node, repeat.id, () =>
    walk.inBody(() => {
      const [edge] = graph.edgesTo(head) as [SourceEdge];
      walk.convert(head, [{ edge: { ...edge, input: 0 }, stream: pass }]);
      walk.convertAll(body);
      return walk.take(head).map(({ stream }) => stream);
    }),
  );

  const again = concatenated(back, layout);
  const collect: Fields = { again };
  const results = js`${stepValue(repeat.id)}.results`;
  const done = afterLoop(entry, repeat.id);
  const readAfter = conversion.demand.outputsReadBy(graph.order.filter((other) => !body.has(other)));
  const exits = walk.arrivals.filter(({ edge }) => body.has(edge.from));
  for (const [stream, leavers] of Map.groupBy(exits, (arrival) => arrival.stream)) {
    const { from } = (leavers[0] as (typeof exits)[number]).edge;
    const key = `exit_${Object.keys(collect).length}`;
    const out = collected([stream], entry, conversion.demand.after(from));
    collect[key] = out.list;
    const list = listOf(js`${results}.flatMap((pass) => ${member(variable('pass'), key)})`, out.layout, true);

    // After the cycle, a node of its body stands for what it gave in its last pass.
    const upstream = new Map(entry.upstream);
    for (const [name, inner] of stream.upstream) {
      if (entry.upstream.has(name) || !readAfter.has(name)) continue;
      const last = `last_${Object.keys(collect).length}`;
      const kept = collected([inner], entry, (slot) => slot === 'json' || slot === 'binary');
      collect[last] = kept.list;
      const items = js`${results}.map((pass) => ${member(variable('pass'), last)}).findLast((items) => items.length > 0) ?? []`;
      upstream.set(name, { ...done, shared: kept.shared, list: listOf(items, kept.layout, true) });
    }
    const after = { ...done, shared: out.shared, list, upstream };
    for (const arrival of leavers) arrival.stream = after;
  }
  conversion.drawing.configure(repeat, { until: js`${again}.length === 0`, collect });
  node.note(
    'converted',
    `The cycle became a repeat, which fails after ${MOST_PASSES.toLocaleString('en')} passes. What leaves it goes on when it ends`,
  );
}
