import { isFile } from '../../plugins/_sdk/index.ts';
import { defaultTrigger } from '../engine/client/launch.ts';
import type { Requester } from '../operations/requester.ts';
import { runWorkflow } from '../operations/runs.ts';
import { pinVersion } from '../operations/workflows.ts';
import { database } from '../store/database.ts';
import { listOfferedWorkflows, type OfferedWorkflow } from '../store/workflow-tools.ts';
import { readAnswers, refusalOfAnswers } from '../triggers/form/answers.ts';
import { configOf } from '../triggers/target.ts';
import { checkPayload } from '../triggers/webhook/payload.ts';
import { formTrigger } from '../workflow/builtins/form.ts';
import { webhookTrigger } from '../workflow/builtins/triggers.ts';
import type { WorkflowNode } from '../workflow/document.ts';
import { isObject, type JsonObject } from '../workflow/json.ts';
import { DEFAULT_WAIT_SECONDS, toExecution } from './running-tools.ts';
import type { Tool } from './tool.ts';

/** No tool of Runnel's own starts with it. */
export const WORKFLOW_TOOL_PREFIX = 'run_';

/** A run that failed, as a tool's failure. */
export class RunFailed extends Error {}

/** Clients refuse a whole list of tools in which one property's schema is a boolean. */
function listable({ properties, ...schema }: JsonObject): JsonObject {
  if (!isObject(properties)) return schema;
  const spelledOut = (property: unknown) => (isObject(property) ? property : property ? {} : { not: {} });
  const entries = Object.entries(properties).map(([name, property]) => [name, spelledOut(property)]);
  return { ...schema, properties: Object.fromEntries(entries) };
}

/** What the trigger would have given for these arguments, by its own rules. */
async function asOutputOf(trigger: WorkflowNode, given: JsonObject): Promise<unknown> {
  if (trigger.type === formTrigger.type) {
    const { answers, problems } = readAnswers(formTrigger.input.parse(configOf(trigger)).fields, given, isFile);
    if (problems.size > 0) throw refusalOfAnswers(problems);
    return answers;
  }
  if (trigger.type !== webhookTrigger.type) return given;
  await checkPayload(given, webhookTrigger.input.parse(configOf(trigger)).schema);
  return { method: 'POST', headers: {}, query: {}, body: given };
}

function toTool({ id, name, description, settings }: OfferedWorkflow, toolName: string): Tool {
  const schema = { ...settings.input, type: 'object' };
  return {
    name: toolName,
    description: description || `Runs the workflow "${name}"`,
    access: 'trigger',
    isDestructive: true,
    inputSchema: () => listable(schema),
    async call(requester, given) {
      await checkPayload(given, schema, { value: 'The input', schema: "the tool's schema" });
      const { document } = await pinVersion(requester, id, 'published');
      const input = await asOutputOf(defaultTrigger(document), given);
      const run = await runWorkflow(requester, id, {
        input,
        version: 'published',
        waitMs: DEFAULT_WAIT_SECONDS * 1000,
      });
      if (run.status === 'failed')
        throw new RunFailed(`Run ${run.id} failed${run.error ? `: ${run.error.message}` : ''}`);
      return toExecution(run);
    },
  };
}

/** A tool for each published workflow that asks to be one. Of two with the same name, the older keeps it. */
export async function workflowTools({ env, workspaceId }: Requester): Promise<Tool[]> {
  const taken = new Set<string>();
  return (await listOfferedWorkflows(database(env), workspaceId)).map((workflow) => {
    const words = (workflow.settings.name || workflow.name).toLowerCase().match(/[a-z0-9]+/g) ?? [workflow.id];
    const wanted = WORKFLOW_TOOL_PREFIX + words.join('_').slice(0, 50);
    const name = taken.has(wanted) ? `${wanted}_${workflow.id.slice(0, 8)}` : wanted;
    taken.add(name);
    return toTool(workflow, name);
  });
}
