import { FORMAT, type WorkflowDocument, type WorkflowEdge } from '../../workflow/document.ts';
import { buildGraph } from '../../workflow/graph.ts';
import { PLACEHOLDER_TYPE } from '../../workflow/import-report.ts';
import type { JsonObject } from '../../workflow/json.ts';
import type { Importer } from '../importer.ts';
import { convertNode } from './node.ts';
import { envelopedOutput, type Output, stepNamed } from './source/outputs.ts';
import {
  configOf,
  dataOf,
  isFromFork,
  listIn,
  readEdges,
  readNodes,
  type SourceNode,
  textOrNothing,
} from './source/source.ts';
import { calledBy } from './steps/calls.ts';
import { converterFor } from './steps/index.ts';
import { type Conversion, Step, Unconvertible } from './steps/step.ts';
import { firstArrivalJoins, rewire } from './wiring.ts';

// Vercel's workflow builder template, and its fork next-workflow-builder.

const ROLES: unknown[] = ['trigger', 'action', 'add', 'condition', 'transform'];
const SCRATCH_DRAFT = '~~__CURRENT__~~';

const calledInFile = new WeakMap<JsonObject[], Set<unknown>>();

function isCalled({ id }: JsonObject, file: JsonObject[]): boolean {
  const called =
    calledInFile.get(file) ??
    new Set(file.flatMap(({ nodes }) => (listIn(nodes) ?? []).flatMap((node) => calledBy(configOf(node)))));
  calledInFile.set(file, called);
  return id !== undefined && called.has(id);
}

/** Gives each node its step. A step can ask for any other's output, so all exist before any is converted. */
function startSteps(known: Omit<Conversion, 'outputOf'>): Map<string, Step> {
  const describing = new Set<SourceNode>();

  function outputOf(node: SourceNode, reader: Step): Output {
    const [converter, step] = [converterFor(node), steps.get(node.id)];
    const unknown = envelopedOutput(node.id, 'bare');
    // Two loops may each name the other in their items.
    if (!converter || !step || describing.has(node)) return unknown;
    describing.add(node);
    try {
      return converter.output(step, reader);
    } catch (error) {
      if (error instanceof Unconvertible) return unknown;
      throw error;
    } finally {
      describing.delete(node);
    }
  }

  const conversion = { ...known, outputOf };
  const steps = new Map(known.nodes.map((node) => [node.id, new Step(node, conversion)]));
  return steps;
}

function edgesFrom(step: Step, isPlaceholder: boolean): WorkflowEdge[] {
  const { node, conversion } = step;
  const portOf = converterFor(node)?.port;
  return conversion.edges
    .filter(({ from }) => from === node)
    .flatMap(({ fromHandle, to }) => {
      const edge = { from: node.id, to: to.id };
      // A placeholder keeps its handles, which tell its branches apart.
      if (isPlaceholder) return { ...edge, port: fromHandle };
      if (!portOf && /^(error|false|else|done)$/i.test(fromHandle ?? ''))
        step.note('attention', `It has no branch "${fromHandle}", so the edge to "${to.name}" is a plain one`);
      if (!portOf) return edge;
      const port = portOf(step, fromHandle);
      if (port) return { ...edge, port };
      step.note('attention', `The edge to "${to.name}" left by no branch, so it was never followed. It was removed`);
      return [];
    });
}

/** A calling workflow got the output of the last step that ran, in that step's old shape. */
function lastOutput(document: WorkflowDocument, steps: Map<string, Step>): string {
  const outputs = buildGraph(document).top.flatMap(({ id, node }) => {
    const step = steps.get(id);
    if (!step || node.type === 'flow/loop') return [];
    return `(${stepNamed(id)} && ${step.conversion.outputOf(step.node, step).at([])})`;
  });
  return `{{ ${[...outputs.reverse(), 'null'].join(' ?? ')} }}`;
}

export const workflowBuilder: Importer = {
  source: 'Workflow Builder',

  recognises(entry) {
    const nodes = listIn(entry.nodes);
    if (nodes?.length === 0) return ['userId', 'user_id', 'visibility'].some((key) => key in entry);
    return (nodes ?? []).some((node) => ROLES.includes(dataOf(node).type) || 'actionType' in configOf(node));
  },

  convert(entry, { file, report, ...destination }) {
    const sources = readNodes(entry);
    const edges = readEdges(entry, sources, report);
    const facts = { isFromFork: isFromFork(sources, edges), isCalled: isCalled(entry, file) };
    const steps = startSteps({ ...destination, ...facts, report, nodes: sources, edges });

    const converted = [...steps.values()].map((step) => ({ step, node: convertNode(step) }));
    const name = entry.name === SCRATCH_DRAFT ? 'Unsaved draft' : (textOrNothing(entry.name) ?? 'Imported workflow');
    const document: WorkflowDocument = {
      format: FORMAT,
      name: name.slice(0, 500).toWellFormed(),
      description: textOrNothing(entry.description),
      nodes: converted.map(({ node }) => node),
      edges: converted.flatMap(({ step, node }) => edgesFrom(step, node.type === PLACEHOLDER_TYPE)),
    };
    const readsOf = (id: string) => steps.get(id)?.reads ?? new Set<string>();
    document.edges = rewire(document, readsOf, report);
    const joins = firstArrivalJoins(document, readsOf, report);
    for (const node of document.nodes) if (joins.has(node.id)) node.join = 'any';
    if (facts.isCalled) document.output = lastOutput(document, steps);

    if (sources.filter((node) => node.isTrigger).length > 1)
      report.add('attention', 'Every trigger started in each run. Here a run starts at one of them');
    if (document.nodes.some(({ retry }) => retry))
      report.add('converted', 'Steps are tried once, as before. Raise "attempts" on those that should retry');
    // Drops the members that were left undefined.
    return { document: JSON.parse(JSON.stringify(document)) as WorkflowDocument };
  },
};
