import { z } from 'zod';
import { runErrorSchema } from '../run.ts';
import { defineBuiltin } from './define.ts';

const workflow = z
  .string()
  .min(1)
  .meta({ title: 'Workflow', description: 'Its published version runs', widget: 'workflow' });
const input = z.unknown().optional().meta({ title: 'Input' });

export const runWorkflowNode = defineBuiltin({
  type: 'flow/run-workflow',
  label: 'Run workflow',
  description: 'Runs another workflow and waits for its result',
  keywords: ['subworkflow', 'sub-workflow', 'call workflow', 'execute workflow'],
  input: z.object({ workflow, input }),
  output: z.object({ runId: z.string(), output: z.unknown() }),
  effect: true,
});

export const runSequenceNode = defineBuiltin({
  type: 'flow/run-sequence',
  label: 'Run in sequence',
  description: 'Runs several workflows, one after another',
  keywords: ['chain', 'subworkflows'],
  input: z.object({
    workflows: z.array(workflow).min(1).max(100).meta({ title: 'Workflows' }),
    input,
    continueOnFailure: z.boolean().default(false).meta({ title: 'Go on after a failure' }),
  }),
  output: z.object({
    results: z.array(
      z.object({
        workflow: z.string(),
        runId: z.string().nullable(),
        status: z.string(),
        output: z.unknown(),
        error: runErrorSchema.nullable(),
      }),
    ),
    succeeded: z.number(),
    failed: z.number(),
    total: z.number(),
  }),
  effect: true,
});
