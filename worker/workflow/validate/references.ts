import { ancestorsOf, type Graph, loopsAround, type Vertex } from '../graph.ts';
import type { Issue } from '../issues.ts';
import { formatPath } from '../json.ts';
import { type Expression, firstKey, isItemRoot, ROOTS } from '../template/expression.ts';
import type { TemplateSite } from '../template/find.ts';
import { KNOWN_GLOBALS } from '../template/globals.ts';
import { parseTemplate, TemplateError } from '../template/parse.ts';
import { didYouMean } from './suggest.ts';

/** What a template can refer to from where it stands. */
export interface Viewpoint {
  /** The nodes that come before it. */
  before: ReadonlySet<Vertex>;
  /** The loops whose current pass it is in. */
  loops: Vertex[];
  /** It is evaluated for each item of a list. */
  hasItem?: boolean;
}

/** At the end of an agent's pass, `tool` says whose steps have run. */
export function viewpointOf(vertex: Vertex, atEndOfPass = false, tool?: string): Viewpoint {
  const before = ancestorsOf(vertex);
  if (vertex.perItem)
    return { before: atEndOfPass ? before.add(vertex) : before, loops: loopsAround(vertex), hasItem: true };
  if (!atEndOfPass) return { before, loops: loopsAround(vertex) };
  const body = vertex.body.filter((step) => tool === undefined || step.tool === tool);
  return { before: new Set([...before, vertex, ...body]), loops: [vertex, ...loopsAround(vertex)] };
}

export const viewpointOfOutput = (graph: Graph): Viewpoint => ({ before: new Set(graph.top), loops: [] });

/** Past this many nodes, looking for a likeness for every broken reference would take too long. */
const MOST_SUGGESTED_FROM = 100;

function suggestStep(id: string, { vertices }: Graph): string {
  const ids = [...vertices.keys()];
  const dashed = ids.find((other) => other.startsWith(`${id}-`));
  if (dashed) return `An id with a dash is written ${formatPath(['steps', dashed])}`;
  return ids.length > MOST_SUGGESTED_FROM ? '' : didYouMean(id, ids);
}

function describeUnreachable(id: string, graph: Graph, { before, loops }: Viewpoint): string | undefined {
  const target = graph.vertices.get(id);
  const name = formatPath(['steps', id]);
  if (!target) return `${name} refers to no node. ${suggestStep(id, graph) || 'Use the id of an earlier step'}`;
  if (target.loop?.turn && !before.has(target) && loops.includes(target.loop) && target.tool !== undefined)
    return `${name} has not run here. Only earlier steps of the same tool have`;
  if (target.loop?.turn && !loops.includes(target.loop))
    return `${name} exists only inside the tool "${target.tool}". After the agent, use ${formatPath(['steps', target.loop.id, 'text'])}`;
  if (target.loop && !loops.includes(target.loop)) {
    const results = formatPath(['steps', target.loop.id, 'results']);
    return `${name} exists only inside the loop "${target.loop.id}". Put it in that loop's "collect" and use ${results}`;
  }
  return before.has(target)
    ? undefined
    : `${name} cannot have run yet. Connect "${id}" so that it comes before this step`;
}

type Finding = Pick<Issue, 'message' | 'severity'>;

function* checkExpression(expression: Expression, graph: Graph, viewpoint: () => Viewpoint): Generator<Finding> {
  for (const path of expression.reads) {
    const id = path.root === 'steps' ? firstKey(path) : undefined;
    const problem = id === undefined ? undefined : describeUnreachable(id, graph, viewpoint());
    if (problem) yield { message: problem };
    if (path.root === 'tool' && !viewpoint().loops.some(({ turn }) => turn)) {
      yield { severity: 'warning', message: '"tool" exists only in the steps that hang from a tool of an agent' };
    }
    if (path.root === 'loop' && viewpoint().loops.every(({ turn }) => turn)) {
      yield { message: '"loop" exists only inside a loop. Connect this step to the port "each" of one' };
    }
    if (path.root === 'loop' && firstKey(path) === 'previous' && viewpoint().loops[0]?.node.type === 'flow/loop') {
      yield { severity: 'warning', message: '"loop.previous" is undefined here. Only a Repeat has it' };
    }
    if (isItemRoot(path.root) && !viewpoint().hasItem) {
      const fix = viewpoint().loops.length > 0 ? `Did you mean loop.${path.root}?` : `Start with ${ROOTS.join(', ')}`;
      yield { severity: 'warning', message: `"${path.root}" is not defined. ${fix}` };
    }
  }
  for (const name of expression.globals) {
    if (KNOWN_GLOBALS.has(name)) continue;
    const fix = graph.vertices.has(name)
      ? `Did you mean ${formatPath(['steps', name])}?`
      : `Start with ${ROOTS.join(', ')}`;
    yield { severity: 'warning', message: `"${name}" is not defined. ${fix}` };
  }
}

/** `viewpoint` is a function because most templates never need it, and it costs a walk of the graph. */
export function checkTemplate({ text }: TemplateSite, graph: Graph, viewpoint: () => Viewpoint): Finding[] {
  try {
    const { placeholders } = parseTemplate(text, (id) => graph.vertices.get(id)?.node.label);
    const findings = placeholders.flatMap(({ expression }) => [...checkExpression(expression, graph, viewpoint)]);
    return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
  } catch (error) {
    if (error instanceof TemplateError) return [{ message: error.message }];
    throw error;
  }
}
