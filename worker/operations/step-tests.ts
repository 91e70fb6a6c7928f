import { startRun } from '../engine/client/runs.ts';
import { isolateStep, upToStep } from '../engine/dry-run/one-step.ts';
import type { StartRequest } from '../engine/journal/header.ts';
import type { StepTest } from '../shapes/samples.ts';
import { randomId } from '../store/ids.ts';
import type { WorkflowDocument } from '../workflow/document.ts';
import { isBlocking } from '../workflow/issues.ts';
import { Refusal } from '../workflow/refusal.ts';
import type { Run } from '../workflow/run.ts';
import { TemplateError } from '../workflow/template/parse.ts';
import type { Requester } from './requester.ts';
import { loadSample, type Sample, withTest } from './samples.ts';
import { findIssues, requireValid, requireWorkflow } from './workflows.ts';

/** A request to run `document`, which is made from a draft, on a sample's input. */
export const requestOn = (
  { workspaceId, origin }: Requester,
  workflowId: string,
  { trigger, input }: Sample,
  document: WorkflowDocument,
): StartRequest => ({
  id: randomId(),
  workspaceId,
  workflowId,
  origin,
  triggerId: trigger.id,
  version: null,
  document,
  input,
});

/** Really runs one step of the draft on the sample data, or with `upTo`, every step that leads to it too. */
export async function testStep(
  requester: Requester,
  workflowId: string,
  nodeId: string,
  options: StepTest,
  waitMs: number,
): Promise<Run> {
  const { document: draft } = await requireWorkflow(requester, workflowId);
  const nodes = draft.nodes.map((node) => (node.id === nodeId ? { ...node, disabled: false } : node));
  const document = { ...draft, nodes };
  const issues = findIssues(document).filter((issue) => isBlocking(issue) && issue.node === nodeId);
  if (issues.length > 0) throw new Refusal('invalid', 'The step is not valid', issues);
  const sample = await loadSample(requester, workflowId, document, options);
  try {
    if (options.upTo) {
      const partial = upToStep(document, nodeId, sample.trigger.id);
      requireValid(partial);
      return await startRun(
        requester.env,
        { ...requestOn(requester, workflowId, sample, partial), test: 'partial' },
        waitMs,
      );
    }
    const isolated = await isolateStep(document, nodeId, sample.trigger.id, sample.past);
    const request = requestOn(requester, workflowId, sample, isolated);
    const runs = withTest(sample, document, nodeId, request.id);
    return await startRun(requester.env, { ...request, test: 'step', sample: runs }, waitMs);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    throw new Refusal('invalid', `An earlier step is not valid: ${error.message}`);
  }
}
