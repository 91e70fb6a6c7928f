import { isTrigger, type WorkflowNode } from '../../worker/workflow/document.ts';
import { outputSchemaOf } from '../../worker/workflow/each.ts';
import { buildGraph, loopsAround, type Vertex } from '../../worker/workflow/graph.ts';
import { formatPath, isObject } from '../../worker/workflow/json.ts';
import type { Catalogue, FieldSchema } from '../../worker/workflow/node-type.ts';
import { toolOf } from '../../worker/workflow/tools.ts';
import { viewpointOf, viewpointOfOutput } from '../../worker/workflow/validate/references.ts';
import { queryClient } from '../api/query-client.ts';
import type { EditorStore } from '../draft/store.ts';
import { labelOf } from '../graph/ids.ts';
import { evaluationQuery } from './evaluate.ts';
import type { TemplateContext } from './types.ts';

/** Something that a template can start from. */
export interface Source {
  name: string;
  path: string[];
  /** The step or trigger that gives it. */
  node?: WorkflowNode;
  /** What is known of it before any run. */
  schema?: FieldSchema;
  value?: unknown;
}

/** Each value is a request, so only the nearest steps get theirs unasked. */
const NEAREST = 8;

const PASS: FieldSchema = { properties: { item: {}, index: { type: 'number' } } };
const CALL: FieldSchema = { properties: { input: {}, name: { type: 'string' }, id: { type: 'string' } } };
const RUN: FieldSchema = { properties: { id: { type: 'string' }, url: { type: 'string' }, links: {} } };

/** A step's output schema, with what its own settings say about it. */
function outputOf({ type, config }: WorkflowNode, catalogue: Catalogue): FieldSchema | undefined {
  const output = catalogue.get(type)?.output;
  if (type === 'trigger/form' && Array.isArray(config.fields)) {
    const names = config.fields.flatMap((field) => (isObject(field) && field.name ? [String(field.name)] : []));
    return { properties: Object.fromEntries(names.map((name) => [name, {}])) };
  }
  const described = ['body', 'object'].find((key) => output?.properties?.[key]);
  if (!described || !isObject(config.schema)) return output;
  return { ...output, properties: { ...output?.properties, [described]: config.schema } };
}

/** The call of the tool that a step is in, with the arguments that the tool takes. */
function toolSourceAt(vertex: Vertex): Source {
  const inTool = [vertex, ...loopsAround(vertex)].find(({ tool }) => tool !== undefined);
  const input = inTool?.loop && toolOf(inTool.loop.node, inTool.tool)?.input;
  const properties = { ...CALL.properties, input: isObject(input) ? input : {} };
  return { name: 'Tool call', path: ['tool'], schema: { properties } };
}

/** The steps that can have run before, nearest first, and the run's other names. */
export function sourcesAt(store: EditorStore, templateContext: TemplateContext): Source[] {
  const { nodeId, atEndOfPass, seesOnlyTrigger, items } = templateContext;
  const { document, catalogue } = store.getState();
  const graph = buildGraph(document);
  const vertex = graph.vertices.get(nodeId ?? '');
  const collectsItem = atEndOfPass && vertex?.node.each ? vertex : undefined;
  const { before, loops } = vertex ? viewpointOf(vertex, atEndOfPass && !collectsItem) : viewpointOfOutput(graph);
  const earlier = graph.order.filter((other) => before.has(other) && (!other.loop || loops.includes(other.loop)));
  const triggerNode = earlier.find(({ node }) => isTrigger(node))?.node ?? document.nodes.find(isTrigger);
  const trigger = {
    name: 'Trigger',
    path: ['trigger'],
    node: triggerNode,
    schema: triggerNode && outputOf(triggerNode, catalogue),
  };
  if (seesOnlyTrigger) return [trigger];

  const fromStep = (step: Vertex): Source => ({
    name: labelOf(step.node, catalogue),
    path: ['steps', step.id],
    node: step.node,
    schema: loops.includes(step)
      ? step.turn
        ? CALL
        : PASS
      : outputSchemaOf(step.node, outputOf(step.node, catalogue)),
  });
  const steps = earlier.filter((step) => !isTrigger(step.node) && step !== loops[0]).reverse();
  return [
    ...(collectsItem ? [{ ...fromStep(collectsItem), schema: outputOf(collectsItem.node, catalogue) }] : []),
    ...(items === undefined ? [] : [{ name: 'Item', path: ['item'] }]),
    ...(vertex && loops.some(({ turn }) => turn) ? [toolSourceAt(vertex)] : []),
    ...(loops.some(({ turn }) => !turn) ? [{ name: 'Loop', path: ['loop'], schema: PASS }] : []),
    ...steps.slice(0, NEAREST).map(fromStep),
    trigger,
    { name: 'Variables', path: ['vars'] },
    ...steps.slice(NEAREST).map(fromStep),
    { name: 'This run', path: ['run'], schema: RUN },
  ];
}

/** Only `item` needs the list, so the other sources still have values while the list has none. */
export const contextFor = ({ path }: Source, context: TemplateContext): TemplateContext =>
  path[0] === 'item' ? context : { ...context, items: undefined };

/** The sources, with real values for the nearest and for the one that `typed` names. */
export function loadSources(store: EditorStore, templateContext: TemplateContext, typed: string): Promise<Source[]> {
  return Promise.all(
    sourcesAt(store, templateContext).map(async (source, index) => {
      const written = formatPath(source.path);
      if (written === 'run' || (index >= NEAREST + 4 && !typed.startsWith(written))) return source;
      const query = evaluationQuery(store, contextFor(source, templateContext), `{{ ${written} }}`);
      // Without a value, the schema still says what there is.
      const evaluation = await queryClient.fetchQuery(query).catch(() => undefined);
      return { ...source, value: evaluation?.value };
    }),
  );
}
