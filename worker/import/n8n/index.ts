import { FORMAT, type WorkflowDocument } from '../../workflow/document.ts';
import { isObject } from '../../workflow/json.ts';
import type { Importer, Report } from '../importer.ts';
import { reportFindings } from './findings.ts';
import { isTriggerNode, SourceGraph } from './flow/graph.ts';
import { layOut } from './flow/layout.ts';
import { convertNode } from './flow/node.ts';
import { resultOf } from './flow/result.ts';
import { Walk } from './flow/walk.ts';
import { converters } from './nodes/index.ts';
import { Unconvertible } from './source/unconvertible.ts';
import { readWorkflow, type SourceNode, type SourceWorkflow } from './source/workflow.ts';
import { NodeContext } from './steps/context.ts';
import { Conversion } from './steps/conversion.ts';
import { toTemplates } from './syntax/templates.ts';

/** A run that another workflow starts begins at the first manual trigger, so the one that is meant for that leads. */
const CALLED_FIRST = ['executeWorkflowTrigger', 'errorTrigger'];

/** Copied nodes often come without a trigger. They get a manual one before each node that starts a branch. */
function withTrigger(workflow: SourceWorkflow, report: Report): SourceWorkflow {
  const { nodes, edges } = workflow;
  if (nodes.some((node) => isTriggerNode(node) && !node.disabled)) return workflow;
  const graph = new SourceGraph(workflow);
  const firsts = graph.order.filter(
    (node) =>
      !isTriggerNode(node) &&
      graph.edgesTo(node).every((edge) => graph.backEdges.has(edge) || isTriggerNode(edge.from)),
  );
  const [x, y] = firsts[0]?.position ?? [0, 0];
  let name = 'Start';
  while (nodes.some((node) => node.name === name)) name += ' here';
  const start: SourceNode = {
    name,
    type: 'manualTrigger',
    kind: 'manualTrigger',
    typeVersion: 1,
    position: [x - 220, y],
    parameters: {},
    credentials: {},
  };
  report.add('attention', 'The file has no trigger that is switched on, so a manual one was added');
  const added = firsts.map((to) => ({ from: start, output: 0, to, input: 0, kind: 'main' }));
  return { ...workflow, nodes: [start, ...nodes], edges: [...edges, ...added] };
}

function walkThrough(conversion: Conversion, graph: SourceGraph): Walk {
  conversion.hasOneTrigger = graph.order.filter(isTriggerNode).length === 1;
  conversion.running = graph.running;
  const walk = new Walk(conversion, graph);
  walk.convertAll(new Set(graph.order));
  const inFlow = new Set(graph.order);
  for (const source of conversion.workflow.nodes.filter(
    (node) => !inFlow.has(node) && !conversion.absorbed.has(node),
  )) {
    convertNode(new NodeContext(source, conversion), () => {
      throw new Unconvertible('It belongs to a node that was not converted');
    });
  }
  return walk;
}

function failureWorkflowOf({ settings, nodes }: SourceWorkflow, ownId: string): string | undefined {
  if (typeof settings.errorWorkflow === 'string' && settings.errorWorkflow) return settings.errorWorkflow;
  const triggers = nodes.filter((node) => isTriggerNode(node) && !node.disabled);
  // A workflow that has an Error Trigger among others handles its own failures.
  return triggers.length > 1 && triggers.some(({ kind }) => kind === 'errorTrigger') ? ownId : undefined;
}

export const n8n: Importer = {
  source: 'n8n',

  recognises: ({ nodes, connections }) =>
    Array.isArray(nodes) &&
    (connections !== undefined || nodes.some((node) => isObject(node) && 'typeVersion' in node)),

  convert(entry, { report, id, catalogue, connections }) {
    const workflow = withTrigger(readWorkflow(entry, report), report);
    const graph = new SourceGraph(workflow);
    const trial = new Conversion(workflow, { catalogue, connections, converters });
    walkThrough(trial, graph);
    const conversion = new Conversion(workflow, { catalogue, connections, converters }, trial);
    const { ends } = walkThrough(conversion, graph);

    const { drawing } = conversion;
    const notes = layOut(drawing, workflow.stickyNotes);
    const rankOf = ({ kind }: SourceNode) =>
      CALLED_FIRST.includes(kind) ? CALLED_FIRST.indexOf(kind) : CALLED_FIRST.length;
    const onFailure = failureWorkflowOf(workflow, id);
    const converted: WorkflowDocument = {
      format: FORMAT,
      name: (workflow.name?.trim() || 'Imported workflow').slice(0, 500).toWellFormed(),
      description: workflow.description || undefined,
      nodes: drawing.steps.toSorted((a, b) => rankOf(a.source) - rankOf(b.source)).map(({ node }) => node),
      edges: drawing.edges,
      notes: notes.length > 0 ? notes : undefined,
      output: toTemplates(resultOf(workflow.nodes, ends)),
      settings: onFailure ? { onFailure } : undefined,
    };
    // Drops the members that were left undefined.
    const document = JSON.parse(JSON.stringify(converted)) as WorkflowDocument;
    reportFindings(document, conversion, report);
    return { document };
  },
};
