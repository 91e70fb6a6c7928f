import { z } from 'zod';
import { callRun } from '../engine/client/runs.ts';
import { replayDraft } from '../operations/replay.ts';
import { findRuns } from '../operations/run-list.ts';
import { controlRun, readRun, retryRun, runWorkflow } from '../operations/runs.ts';
import { testStep } from '../operations/step-tests.ts';
import { searchQuery, versionChoice } from '../shapes/common.ts';
import { stepTestSchema } from '../shapes/samples.ts';
import { limits } from '../workflow/limits.ts';
import { RUN_STATUSES, type RunSummary, type Step } from '../workflow/run.ts';
import { workflowId } from './building-tools.ts';
import { defineTool } from './tool.ts';

/** Clients give up on a call after a minute. */
export const DEFAULT_WAIT_SECONDS = 30;
const STEPS_PER_PAGE = 50;

const executionId = z.string().meta({ description: "The run's id" });
const wait = z.number().min(0).max(limits.waitSeconds).meta({ description: 'Seconds to wait for the run to end' });

export const toExecution = <Run extends RunSummary>(run: Run) => ({ executionId: run.id, ...run });

export const runningTools = [
  defineTool({
    name: 'execute_workflow',
    description: 'Really runs the draft, or a version. If the run has not ended, follow it with get_execution_status',
    access: 'trigger',
    isDestructive: true,
    input: z.object({
      workflowId,
      input: z.unknown().optional().meta({ description: "What templates see as trigger. A webhook's is {body}" }),
      version: versionChoice.optional(),
      wait: wait.default(DEFAULT_WAIT_SECONDS),
    }),
    run: async (requester, { workflowId: id, wait: seconds, ...options }) =>
      toExecution(await runWorkflow(requester, id, { ...options, waitMs: seconds * 1000 })),
  }),
  defineTool({
    name: 'list_executions',
    description: 'Lists runs, newest first, or finds them by their title or by a value in their payload',
    access: 'read',
    input: z.object({
      q: searchQuery,
      workflowId: workflowId.optional(),
      status: z.enum(RUN_STATUSES).optional(),
      limit: z.int().min(1).max(limits.pageSize).default(20),
      cursor: z.string().optional().meta({ description: 'The "next" of an earlier answer, for older runs' }),
    }),
    async run(requester, { workflowId: workflow, ...query }) {
      const { items, next } = await findRuns(requester, { ...query, workflow });
      return { items: items.map(toExecution), next };
    },
  }),
  defineTool({
    name: 'get_execution_status',
    description: "Reads a run, with each step's input, output, error and logs",
    access: 'read',
    input: z.object({
      executionId,
      wait: wait.default(0),
      cursor: z.string().optional().meta({ description: 'The "next" of an earlier answer, for more steps' }),
    }),
    async run(requester, { executionId: id, wait: seconds, cursor }) {
      const ran = await readRun(requester, id, seconds * 1000);
      const page = { cursor, limit: STEPS_PER_PAGE };
      const json = await callRun(requester.env, id, (run) => run.steps(requester.workspaceId, page, true));
      const { items, next } = await new Response(json).json<{ items: Step[]; next: string | null }>();
      return { ...toExecution(ran), steps: items, next };
    },
  }),
  defineTool({
    name: 'test_step',
    description:
      "Really runs one step of the draft, on the latest run's data and earlier tests. Later steps need not be valid",
    access: 'write',
    isDestructive: true,
    input: z.object({
      workflowId,
      nodeId: z.string(),
      ...stepTestSchema.shape,
      wait: wait.default(DEFAULT_WAIT_SECONDS),
    }),
    run: async (requester, { workflowId: id, nodeId, wait: seconds, ...options }) =>
      toExecution(await testStep(requester, id, nodeId, options, seconds * 1000)),
  }),
  defineTool({
    name: 'get_agent_transcript',
    description: 'Reads the turns of an agent in a run, with each tool call and what the model was told of it',
    access: 'read',
    input: z.object({
      executionId,
      key: z.string().meta({ description: "The key of the agent's step" }),
      from: z.int().min(0).default(0).meta({ description: 'The "next" of an earlier answer, for later turns' }),
    }),
    run: ({ env, workspaceId }, { executionId: id, key, from }) =>
      callRun(env, id, (run) => run.transcript(workspaceId, key, from)),
  }),
  defineTool({
    name: 'cancel_execution',
    description: 'Cancels a run, with its calls in flight and its child runs',
    access: 'write',
    isDestructive: true,
    input: z.object({ executionId }),
    run: async (requester, input) => toExecution(await controlRun(requester, input.executionId, 'cancel')),
  }),
  defineTool({
    name: 'retry_execution',
    description: 'Goes on with a failed or cancelled run from its unfinished steps, optionally on a corrected version',
    access: 'write',
    isDestructive: true,
    input: z.object({ executionId, version: versionChoice.optional() }),
    run: async (requester, input) => toExecution(await retryRun(requester, input.executionId, input.version)),
  }),
  defineTool({
    name: 'replay_check',
    description: 'Says how recent runs would have differed on the draft. No outside service is called',
    access: 'write',
    input: z.object({ workflowId, limit: z.int().min(1).max(50).default(10) }),
    run: (requester, input) => replayDraft(requester, input.workflowId, input.limit),
  }),
];
