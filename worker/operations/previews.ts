import { callRun } from '../engine/client/runs.ts';
import { DRY_RUN_FILE } from '../engine/dry-run/dry-run.ts';
import { encodeField } from '../engine/dry-run/encoding.ts';
import { firstPassKey, isolateStep, onlyComputes } from '../engine/dry-run/one-step.ts';
import { withProbe } from '../engine/dry-run/probe.ts';
import type { Preview, PreviewRequest, StepSample, StepSampleRequest } from '../shapes/samples.ts';
import { derivedId } from '../store/ids.ts';
import { isTrigger, parseDocument, type WorkflowDocument, type WorkflowNode } from '../workflow/document.ts';
import { buildGraph } from '../workflow/graph.ts';
import { isBlocking } from '../workflow/issues.ts';
import { valueAt } from '../workflow/json.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import { parseTemplate, TemplateError } from '../workflow/template/parse.ts';
import type { Requester } from './requester.ts';
import { loadSample, type Sample } from './samples.ts';
import { requestOn } from './step-tests.ts';
import { findIssues, requireWorkflow } from './workflows.ts';

// What a draft gives on its sample data. Nothing here calls a service or stores a run.

const CHOOSES_BRANCH = ['flow/condition', 'flow/switch'];

async function draftOf(requester: Requester, workflowId: string, given: WorkflowDocument | undefined) {
  const { document } = await requireWorkflow(requester, workflowId);
  return given ? parseDocument(given) : document;
}

async function compute(
  requester: Requester,
  workflowId: string,
  sample: Sample,
  document: WorkflowDocument,
  nodeId: string,
) {
  const isolated = await isolateStep(document, nodeId, sample.trigger.id, sample.past);
  const request = requestOn(requester, workflowId, sample, isolated);
  return callRun(requester.env, derivedId(requester.workspaceId, 'previews'), (run) => run.dryRun(request));
}

/** The message of a fault in the draft or a gap in its data. Any other error is thrown again. */
function explain(error: unknown): string {
  if (error instanceof TemplateError || (isRefusal(error) && error.code === 'invalid')) return error.message;
  throw error;
}

/** The "collect" of a step with "each" sees one item's output as the step's own. */
async function withFirstItemPinned(
  requester: Requester,
  workflowId: string,
  document: WorkflowDocument,
  node: WorkflowNode,
  from: { run?: string },
): Promise<WorkflowDocument> {
  const { whole, tests } = (await loadSample(requester, workflowId, document, from)).runs;
  const runId = tests.find((test) => test.node === node.id)?.run ?? whole;
  const vertex = buildGraph(document).vertices.get(node.id);
  const record =
    runId && vertex ? await readRecord(requester, runId, `${firstPassKey(vertex)}[0]/${node.id}`) : undefined;
  if (record?.output === undefined)
    throw new Refusal('invalid', 'No item has an output yet. Run up to here to get one');
  const pinned = { ...node, each: undefined, pinned: record.output };
  return { ...document, nodes: document.nodes.map((other) => (other === node ? pinned : other)) };
}

/** Evaluates the templates in a value as a node would. */
export async function previewValue(
  requester: Requester,
  workflowId: string,
  request: PreviewRequest,
): Promise<Preview> {
  const { value, field } = request;
  const document = await draftOf(requester, workflowId, request.document);
  try {
    const node = document.nodes.find(({ id }) => id === request.node);
    const labelOf = (id: string) => document.nodes.find((other) => other.id === id)?.label;
    const text = node && field !== undefined && typeof value === 'string' ? value : '';
    const { strings, placeholders } = parseTemplate(text, labelOf);
    // A field that encodes its values needs them apart from the text around them.
    const parts = placeholders.map(({ start, end }) => text.slice(start, end));
    const isCollecting = node?.each && request.pass;
    const seen = isCollecting ? await withFirstItemPinned(requester, workflowId, document, node, request) : document;
    const probe = withProbe(seen, { ...request, value: { value, parts } });
    const sample = await loadSample(requester, workflowId, probe.document, request);
    const { output, error } = await compute(requester, workflowId, sample, probe.document, probe.id);
    if (error) return { error: error.message };
    const result = valueAt(output, probe.path);
    const [resolved, values] = [valueAt(result, ['value']), valueAt(result, ['parts'])];
    const hasParts = node && field && parts.length > 0 && resolved !== undefined && Array.isArray(values);
    return { value: resolved, ...(hasParts && encodeField(node, field, strings, values)) };
  } catch (error) {
    return { error: explain(error) };
  }
}

async function readRecord({ env, workspaceId }: Requester, runId: string, key: string): Promise<StepSample> {
  try {
    const { status, output, error } = await callRun(env, runId, (run) => run.step(workspaceId, key));
    if (error) return { origin: 'recorded', error: error.message };
    if (status === 'succeeded') return { origin: 'recorded', output };
    return {
      origin: 'none',
      error: status === 'skipped' ? 'That run did not reach this step' : `The step is ${status}`,
    };
  } catch (error) {
    if (isRefusal(error) && error.code === 'not_found') return { origin: 'none' };
    throw error;
  }
}

/** A step's output on the sample data, whatever is pinned on it. */
export async function sampleOfStep(
  requester: Requester,
  workflowId: string,
  nodeId: string,
  request: StepSampleRequest,
): Promise<StepSample> {
  const document = await draftOf(requester, workflowId, request.document);
  const vertex = buildGraph(document).vertices.get(nodeId);
  if (!vertex) throw new Refusal('not_found', `There is no node "${nodeId}"`);
  const { node } = vertex;
  try {
    const sample = await loadSample(requester, workflowId, document, request);
    if (isTrigger(node))
      return node === sample.trigger ? { origin: 'recorded', output: sample.input } : { origin: 'none' };
    const canCompute = (onlyComputes(node) && !node.connection) || CHOOSES_BRANCH.includes(node.type);
    const runId = CHOOSES_BRANCH.includes(node.type) ? undefined : sample.runOf(vertex);
    const record: StepSample = runId ? await readRecord(requester, runId, firstPassKey(vertex)) : { origin: 'none' };
    if (record.origin === 'recorded') return { ...record, wasEdited: sample.wasEdited(vertex) };
    if (!canCompute) return record;
    if (findIssues(document).some((issue) => issue.node === nodeId && isBlocking(issue)))
      return { origin: 'none', error: 'Its output shows here once its settings are complete' };
    const { output, error, status } = await compute(requester, workflowId, sample, document, nodeId);
    if (status === 'cancelled') return { origin: 'none', error: 'This is too much work to preview. Test the step' };
    if (JSON.stringify(output)?.includes(`"fileId":"${DRY_RUN_FILE}"`))
      return { origin: 'none', error: 'A preview stores no files. Test the step to get its file' };
    return error ? { origin: 'computed', error: error.message } : { origin: 'computed', output };
  } catch (error) {
    return { origin: 'none', error: explain(error) };
  }
}
