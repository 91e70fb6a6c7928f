import { z } from 'zod';
import { type Asker, parseOrRefuse } from '../api/route.ts';
import { runWorkflow } from '../api/runs/operations.ts';
import { pinVersion } from '../api/workflows/operations.ts';
import { defaultTrigger } from '../engine/launch.ts';
import { database } from '../store/database.ts';
import { listOfferedWorkflows, type OfferedWorkflow } from '../store/workflow-tools.ts';
import type { JsonObject } from '../workflow/json.ts';
import { Refusal } from '../workflow/refusal.ts';
import { DEFAULT_WAIT_SECONDS, toExecution } from './running-tools.ts';
import type { Tool } from './tool.ts';

/** No tool of Runnel's own starts with it. */
export const WORKFLOW_TOOL_PREFIX = 'run_';

/** A run that failed, as a tool's failure. */
export class RunFailed extends Error {}

function checkerFor(schema: JsonObject): z.ZodType {
  try {
    return z.fromJSONSchema(schema as z.core.JSONSchema.JSONSchema);
  } catch (error) {
    throw new Refusal('invalid', `The tool's input schema cannot be used: ${(error as Error).message}`);
  }
}

function toTool({ id, name, description, settings }: OfferedWorkflow, toolName: string): Tool {
  const schema = { ...settings.input, type: 'object' };
  return {
    name: toolName,
    description: description || `Runs the workflow "${name}"`,
    access: 'trigger',
    isDestructive: true,
    inputSchema: () => schema,
    async call(asker, given) {
      parseOrRefuse(checkerFor(schema), given, 'The input');
      const { document } = await pinVersion(asker, id, 'published');
      const isWebhook = defaultTrigger(document).type === 'trigger/webhook';
      const input = isWebhook ? { method: 'POST', headers: {}, query: {}, body: given } : given;
      const run = await runWorkflow(asker, id, { input, version: 'published', waitMs: DEFAULT_WAIT_SECONDS * 1000 });
      if (run.status === 'failed')
        throw new RunFailed(`Run ${run.id} failed${run.error ? `: ${run.error.message}` : ''}`);
      return toExecution(run);
    },
  };
}

/** A tool for each published workflow that asks to be one. Of two with the same name, the older keeps it. */
export async function workflowTools({ env, workspaceId }: Asker): Promise<Tool[]> {
  const taken = new Set<string>();
  return (await listOfferedWorkflows(database(env), workspaceId)).map((workflow) => {
    const words = (workflow.settings.name || workflow.name).toLowerCase().match(/[a-z0-9]+/g) ?? [workflow.id];
    const wanted = WORKFLOW_TOOL_PREFIX + words.join('_').slice(0, 50);
    const name = taken.has(wanted) ? `${wanted}_${workflow.id.slice(0, 8)}` : wanted;
    taken.add(name);
    return toTool(workflow, name);
  });
}
