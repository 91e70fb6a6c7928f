import { defaultTrigger } from '../engine/client/launch.ts';
import { callRun } from '../engine/client/runs.ts';
import { firstPassKey, onlyComputes, type PastValues } from '../engine/dry-run/one-step.ts';
import type { SampleRuns } from '../engine/journal/header.ts';
import { derivedId } from '../store/ids.ts';
import { isTrigger, type WorkflowDocument, type WorkflowNode } from '../workflow/document.ts';
import { ancestorsOf, buildGraph, loopsAround, type Vertex } from '../workflow/graph.ts';
import { isLoop } from '../workflow/node-type.ts';
import { isRefusal } from '../workflow/refusal.ts';
import { isSameJson } from '../workflow/same-json.ts';
import { recentRuns } from './replay.ts';
import type { Requester } from './requester.ts';

/** The data that a draft is previewed and tested on: one run, and the tests of single steps that built on it. */
export interface Sample {
  trigger: WorkflowNode;
  input: unknown;
  runs: SampleRuns;
  /** The id of the run that holds a step's record, if it can still be used. */
  runOf(vertex: Vertex): string | undefined;
  /** Whether a step's settings have changed since that record was made. */
  wasEdited(vertex: Vertex): boolean;
  past: PastValues;
}

const readSource = ({ env, workspaceId }: Requester, id: string) => callRun(env, id, (run) => run.source(workspaceId));

/** A run that was cleared away leaves a sample with less in it, which is no error. */
function unlessGone(error: unknown): undefined {
  if (isRefusal(error) && error.code === 'not_found') return undefined;
  throw error;
}

/** The newest run or test. A test of one step from before tests were samples does not say what it built on. */
async function findLatest(requester: Requester, workflowId: string) {
  const runs = await recentRuns(requester, workflowId);
  for (const id of new Set([runs[0]?.id, runs.find(({ trigger }) => trigger !== 'step')?.id])) {
    const source = id === undefined ? undefined : await readSource(requester, id).catch(unlessGone);
    if (id && source && (source.test !== 'step' || source.sample)) return { id, source };
  }
  return undefined;
}

const blankInputOf = ({ type }: WorkflowNode) =>
  type === 'trigger/schedule' ? { scheduledAt: new Date().toISOString() } : {};

const definitionOf = ({ type, config, each, disabled }: WorkflowNode) => ({
  type,
  config,
  each,
  isOff: disabled === true,
});

/** What gives a step's output its shape. A call keeps its record through other changes, since repeating it has effects. */
function shapeOf(node: WorkflowNode): string {
  const { type, each, config } = node;
  const results = isLoop(node) ? [config.collect, config.flatten, config.until] : each && [each.collect, each.flatten];
  return derivedId(type, JSON.stringify(results ?? null));
}

/** What a step's output depends on. For one that only computes, that is every step before it too. */
function settingsOf(vertex: Vertex): string {
  const earlier = onlyComputes(vertex.node) ? [...ancestorsOf(vertex)] : [];
  const parts = earlier.map(({ node }) => [definitionOf(node), node.pinned]);
  return derivedId(JSON.stringify([definitionOf(vertex.node), parts]));
}

/** The sample once the run `runId` has tested a step, with its body if it is a loop. */
export function withTest({ runs }: Sample, document: WorkflowDocument, nodeId: string, runId: string): SampleRuns {
  const { order, vertices } = buildGraph(document);
  const tested = order.filter((vertex) => [vertex, ...loopsAround(vertex)].some(({ id }) => id === nodeId));
  const isComputedFromIt = (vertex: Vertex) =>
    onlyComputes(vertex.node) && [...ancestorsOf(vertex)].some(({ id }) => id === nodeId);
  const kept = runs.tests.filter(({ node }) => {
    const vertex = vertices.get(node);
    return vertex && !tested.includes(vertex) && !isComputedFromIt(vertex);
  });
  const added = tested.map((vertex) => ({
    node: vertex.id,
    run: runId,
    shape: shapeOf(vertex.node),
    settings: settingsOf(vertex),
  }));
  return { whole: runs.whole, tests: [...kept, ...added] };
}

/** The steps whose records in the run of `recorded` no longer stand for them in `document`. */
function findOutdated(document: WorkflowDocument, recorded: WorkflowDocument, changed: Set<string>): Set<string> {
  const before = new Map(recorded.nodes.map((node) => [node.id, node]));
  const outdated = new Set<string>();
  for (const { id, node, incoming } of buildGraph(document).order) {
    if (isTrigger(node)) continue;
    const old = before.get(id);
    const differs = !old || !isSameJson(definitionOf(old), definitionOf(node));
    if (differs || node.pinned !== undefined || incoming.some(({ from }) => changed.has(from.id))) changed.add(id);
    if (onlyComputes(node) ? changed.has(id) : old && shapeOf(old) !== shapeOf(node)) outdated.add(id);
  }
  return outdated;
}

export async function loadSample(
  requester: Requester,
  workflowId: string,
  document: WorkflowDocument,
  from: { run?: string; input?: unknown },
): Promise<Sample> {
  const { env, workspaceId } = requester;
  const { id, source } =
    from.run === undefined
      ? ((await findLatest(requester, workflowId)) ?? {})
      : { id: from.run, source: await readSource(requester, from.run) };
  const runs: SampleRuns = source?.sample ?? { whole: id, tests: [] };
  const whole = runs.whole === id ? source : runs.whole && (await readSource(requester, runs.whole).catch(unlessGone));

  const trigger =
    document.nodes.find((node) => isTrigger(node) && node.id === source?.triggerId) ?? defaultTrigger(document);
  const input = [
    from.input,
    from.run ? source?.input : undefined,
    trigger.pinned,
    source?.input,
    blankInputOf(trigger),
  ].find((value) => value !== undefined);

  const { vertices } = buildGraph(document);
  const hasSameInput = isSameJson(source?.input, input);
  const standing = runs.tests.filter(({ node, settings }) => {
    const vertex = vertices.get(node);
    return vertex && (!onlyComputes(vertex.node) || (hasSameInput && settings === settingsOf(vertex)));
  });
  const testOf = ({ id, node }: Vertex) => standing.find((test) => test.node === id && test.shape === shapeOf(node));
  const changed = new Set([
    ...runs.tests.map(({ node }) => node),
    ...(whole && isSameJson(whole.input, input) ? [] : [trigger.id]),
  ]);
  const outdated = whole ? findOutdated(document, whole.document, changed) : undefined;
  const runOf = (vertex: Vertex) =>
    testOf(vertex)?.run ?? (outdated?.has(vertex.id) === false ? runs.whole : undefined);

  function wasEdited(vertex: Vertex): boolean {
    const test = testOf(vertex);
    if (test) return test.settings !== settingsOf(vertex);
    const recorded = whole ? whole.document.nodes.find(({ id }) => id === vertex.id) : undefined;
    return recorded !== undefined && !isSameJson(definitionOf(recorded), definitionOf(vertex.node));
  }

  async function past(vertices: Vertex[]) {
    const reads = [...Map.groupBy(vertices, runOf)].map(async ([runId, group]) => {
      if (runId === undefined) return [];
      const reading = callRun(env, runId, (run) => run.values(workspaceId, group.map(firstPassKey)));
      return [...((await reading.catch(unlessGone)) ?? [])];
    });
    return new Map((await Promise.all(reads)).flat());
  }

  return { trigger, input, runs: { whole: runs.whole, tests: standing }, runOf, wasEdited, past };
}
