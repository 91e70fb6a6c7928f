import type { JsonObject } from '../../../workflow/json.ts';
import { computedOutput, stepNamed, succeeded } from '../source/outputs.ts';
import { listIn, textOrNothing } from '../source/source.ts';
import { toJsonValue } from '../text/json.ts';
import { splitReferences } from '../text/references.ts';
import { loneReference, toTemplate } from '../text/templates.ts';
import { type Converter, type Step, Unconvertible } from './step.ts';

function sequenceIn({ workflowIds }: JsonObject): string[] {
  const ids = listIn(workflowIds) ?? textOrNothing(workflowIds)?.split(',') ?? [];
  return ids.flatMap((id) => String(id).trim() || []);
}

/** The ids of the workflows that a node with these settings runs. */
export function calledBy(config: JsonObject): unknown[] {
  if (config.actionType === 'Run Workflow') return [config.workflowId];
  return config.actionType === 'Run Workflows in Sequence' ? sequenceIn(config) : [];
}

function inputOf(step: Step): unknown {
  const pieces = step.pieces('input');
  const input = pieces && toJsonValue(pieces);
  if (pieces && input === undefined) throw new Unconvertible('The input is not JSON');
  return input;
}

export const runWorkflow: Converter = {
  convert(step) {
    const workflow = step.pieces('workflowId');
    return {
      type: 'flow/run-workflow',
      config: { workflow: workflow && toTemplate(workflow).trim(), input: inputOf(step) },
    };
  },
  output({ node: { id } }) {
    const step = stepNamed(id);
    return computedOutput({ success: succeeded(id), executionId: `${step}?.runId`, output: `${step}?.output` });
  },
};

const OLD_RESULT =
  '{ workflowId: child.workflow, executionId: child.runId, success: child.status === "succeeded", output: child.output, error: child.error?.message }';

export const runSequence: Converter = {
  convert(step) {
    const pieces = step.pieces('workflowIds') ?? [];
    const workflows = loneReference(pieces)
      ? toJsonValue(pieces)
      : sequenceIn(step.node.config).map((id) => toTemplate(splitReferences(id, step)));
    const continueOnFailure = step.text('continueOnFailure') === 'true';
    const config = { workflows, input: inputOf(step), continueOnFailure };
    if (continueOnFailure) return { type: 'flow/run-sequence', config };
    step.note('attention', 'After a failure the next steps still run, as before, but they get no results or counts');
    return { type: 'flow/run-sequence', config, onError: 'continue' };
  },
  output({ node: { id } }) {
    const step = stepNamed(id);
    const results = `${step}?.results?.map((child) => (${OLD_RESULT}))`;
    const failed = `(${step}?.error ? 1 : ${step}?.failed)`;
    const counts = { succeeded: `${step}?.succeeded`, failed, total: `${step}?.total` };
    return computedOutput({ success: succeeded(id), results, ...counts }, results);
  },
};
