import { PLACEHOLDER_TYPE } from '../../../workflow/import-report.ts';
import { quoteAll } from '../../../workflow/issues.ts';
import { layoutOf, only, originSlot, pack, type Slots } from '../items/slots.ts';
import {
  layoutFor,
  listOf,
  packedItems,
  pruned,
  type Stream,
  slotsAt,
  slotsOfItem,
  unconnected,
  withSlots,
} from '../items/stream.ts';
import { converters } from '../nodes/index.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import { type NodeContext, through } from '../steps/context.ts';
import { firstOnly, withItems } from '../steps/control.ts';
import { failureModeOf } from '../steps/policies.ts';
import { js, stepValue, type Value } from '../syntax/code.ts';
import { isTriggerNode } from './graph.ts';

type Outputs = (Stream | undefined)[];

/** Records that these items come from the node, for the later ones that ask. */
export function leaving({ source, wantedAfter }: NodeContext, stream: Stream): Stream {
  const origins = ({ json, binary }: Slots) =>
    only({ [originSlot(source.name, 'json')]: json, [originSlot(source.name, 'binary')]: binary }, wantedAfter);
  const marked = pruned(withSlots(stream, origins), wantedAfter);
  return { ...marked, upstream: new Map(marked.upstream).set(source.name, marked) };
}

function refuseUnread(node: NodeContext): void {
  const unread = [
    ...node.parameters.unread(),
    ...node.attachments.flatMap(({ source, parameters }) =>
      parameters.unread().map((name) => `${source.name}: ${name}`),
    ),
  ];
  if (unread.length > 0)
    throw new Unconvertible(`These settings have no counterpart here: ${quoteAll(unread.slice(0, 8))}`);
  const used = new Set(node.attachments.map(({ source }) => source));
  const unused = node.conversion.workflow.edges.find(
    ({ kind, from, to }) =>
      kind !== 'main' && (to === node.source || used.has(to)) && !from.disabled && !used.has(from),
  );
  if (unused) throw new Unconvertible(`It uses "${unused.from.name}", which has no counterpart here`);
}

/** With `alwaysOutputData`, no items become one empty item. */
function orEmptyItem(node: NodeContext, output: Stream): Stream {
  if (!output.list?.mayBeEmpty) return output;
  const layout = layoutFor(output, node.wantedAfter);
  const blank = pack(layout, { ...slotsOfItem(node.input, 0), json: {}, binary: undefined });
  const value = js`${output.list.code}.length > 0 ? ${packedItems(output, layout)} : ${[blank]}`;
  const step = { id: node.idFor('or empty'), label: `${node.source.name}: at least one item` };
  const { id } = node.draw(output, { ...step, type: 'data/set', config: { value } });
  return { ...through(output, id), list: listOf(stepValue(id), layout, false) };
}

function convertWithFlags(node: NodeContext): Outputs {
  const { source } = node;
  const converter = converters.get(source.kind);
  if (!converter) throw new Unconvertible(`The node type ${source.type} has no counterpart here`);
  const hasOneInput = !converter.isTrigger && node.inputs.length === 1 && source.kind !== 'merge';
  if (hasOneInput && source.executeOnce) node.inputs = [firstOnly(node)];
  if (hasOneInput && source.alwaysOutputData) node.inputs = [withItems(node)];

  const outputs = [converter.convert(node)].flat();
  refuseUnread(node);
  if (outputs[0] && source.alwaysOutputData && !converter.isTrigger) outputs[0] = orEmptyItem(node, outputs[0]);
  if (failureModeOf(source) !== 'stop' && !node.handlesFailure && !converter.isTrigger)
    node.note('attention', 'If this step fails, the run stops. In n8n it went on');
  if (failureModeOf(source) === 'output') outputs.push(node.errorOutput);
  if (source.pinned && node.conversion.drawing.find(node.id)?.pinned === undefined)
    node.note(
      'attention',
      "Its pinned data does not fit the step's output, and was left out. Pin a test's output instead",
    );
  for (const attached of node.attachments) node.conversion.absorbed.add(attached.source);
  return outputs;
}

/** Stands for the node, keeps its settings, and lets the nodes after it be converted all the same. */
export function drawPlaceholder(node: NodeContext, reason: string): Outputs {
  const { source, conversion, id } = node;
  const inputs = node.inputs.filter((input) => input !== undefined);
  const { type, typeVersion, parameters, credentials, pinned } = source;
  const step = node.draw({ exits: inputs.flatMap(({ exits }) => exits) }, { type: PLACEHOLDER_TYPE });
  step.config = { reason, original: { type, typeVersion, parameters, credentials, pinned } };

  const output = stepValue(id);
  const [first = unconnected()] = inputs;
  const origins = inputs.flatMap((input) => Object.keys(slotsAt(input))).filter((slot) => slot !== 'json');
  const isShared = (slot: string) =>
    inputs.some(({ shared }) => slot in shared) && slot !== 'json' && slot !== 'binary';
  const layout = layoutOf(['binary', ...origins].filter((slot) => node.wantedAfter(slot) && !isShared(slot)));
  const stream: Stream = {
    ...through(first, id),
    live: js`${output} !== undefined`,
    shared: only(Object.assign({}, ...inputs.map(({ shared }) => shared)), isShared),
    list: listOf(output, layout, true),
    upstream: new Map(inputs.flatMap(({ upstream }) => [...upstream])),
  };
  const count =
    Math.max(0, ...conversion.mainEdges.filter(({ from }) => from === source).map((edge) => edge.output)) + 1;
  // Ports tell the branches apart for whoever replaces it.
  return Array.from({ length: count }, (_, index) => ({
    ...stream,
    exits: [{ from: id, port: count > 1 ? `output ${index + 1}` : undefined }],
  }));
}

/** For a node that did not run in n8n either. Control passes through a disabled step, as items did through that node. */
function drawDisabled(node: NodeContext, reason?: string): Outputs {
  const { type, parameters } = node.source;
  const inputs = node.inputs.filter((input) => input !== undefined);
  const [input = unconnected()] = inputs;
  const description = `In n8n, this was a node of type ${type} that did not run. The value holds its settings`;
  const config = { value: parameters as Value };
  const step = node.draw(
    { exits: inputs.flatMap(({ exits }) => exits) },
    { type: 'data/set', disabled: true, description, config },
  );
  if (reason)
    node.note('attention', `No trigger leads to it, so it is kept as a disabled step with its settings. ${reason}`);
  else node.note('converted', 'It was disabled, so its settings were kept and not converted');
  return [{ ...input, exits: [{ from: step.id }] }];
}

/** Converts one node, or draws what stands for it. */
export function convertNode(node: NodeContext, work: (node: NodeContext) => Outputs = convertWithFlags): Outputs {
  const { source, conversion, inputs } = node;
  if (source.disabled && !isTriggerNode(source)) return drawDisabled(node);
  const undo = conversion.drawing.checkpoint();
  try {
    return work(node);
  } catch (error) {
    if (!(error instanceof Unconvertible)) throw error;
    undo();
    node.inputs = inputs;
    if (source.disabled) return drawDisabled(node);
    return conversion.running.has(source) ? drawPlaceholder(node, error.message) : drawDisabled(node, error.message);
  }
}
