import { defaultTrigger } from '../engine/client/launch.ts';
import { callRun } from '../engine/client/runs.ts';
import { firstPassKey, onlyComputes, type PastValues } from '../engine/dry-run/one-step.ts';
import type { SampleRuns } from '../engine/journal/header.ts';
import { derivedId } from '../store/ids.ts';
import { isTrigger, type WorkflowDocument, type WorkflowNode } from '../workflow/document.ts';
import { buildGraph, type Vertex } from '../workflow/graph.ts';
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

const definitionOf = ({ type, config, each, disabled }: WorkflowNode) => ({ type, config, each, disabled });

/** What gives a step's output its shape. A call keeps its record through other changes, since repeating it has effects. */
export function shapeOf(node: WorkflowNode): string {
  const { type, each, config } = node;
  const results = isLoop(node) ? [config.collect, config.flatten, config.until] : each && [each.collect, each.flatten];
  return derivedId(type, JSON.stringify(results ?? null));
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
  const input = [from.input, from.run ? source?.input : undefined, trigger.pinned, source?.input, {}].find(
    (value) => value !== undefined,
  );

  const nodes = new Map(document.nodes.map((node) => [node.id, node]));
  const stillFits = ({ node: id, shape }: SampleRuns['tests'][number]) => {
    const node = nodes.get(id);
    return node !== undefined && shapeOf(node) === shape;
  };
  const tests = new Map(runs.tests.filter(stillFits).map(({ node, run }) => [node, run]));
  const changed = new Set([...tests.keys(), ...(whole && isSameJson(whole.input, input) ? [] : [trigger.id])]);
  const outdated = whole ? findOutdated(document, whole.document, changed) : undefined;
  const runOf = ({ id: node }: Vertex) => tests.get(node) ?? (outdated?.has(node) === false ? runs.whole : undefined);

  async function past(vertices: Vertex[]) {
    const reads = [...Map.groupBy(vertices, runOf)].map(async ([runId, group]) => {
      if (runId === undefined) return [];
      const reading = callRun(env, runId, (run) => run.values(workspaceId, group.map(firstPassKey)));
      return [...((await reading.catch(unlessGone)) ?? [])];
    });
    return new Map((await Promise.all(reads)).flat());
  }

  return { trigger, input, runs, runOf, past };
}
