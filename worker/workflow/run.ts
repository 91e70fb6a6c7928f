import { z } from 'zod';

export const RUN_STATUSES = ['queued', 'running', 'waiting', 'paused', 'succeeded', 'failed', 'cancelled'] as const;
export const STEP_STATUSES = ['running', 'waiting', 'succeeded', 'failed', 'skipped', 'cancelled'] as const;

export type RunStatus = (typeof RUN_STATUSES)[number];
export type StepStatus = (typeof STEP_STATUSES)[number];

export const hasEnded = (status: RunStatus) => status === 'succeeded' || status === 'failed' || status === 'cancelled';

const time = z.iso.datetime();

export const runErrorSchema = z.object({ message: z.string(), node: z.string().nullable() });

export const runSummarySchema = z
  .object({
    id: z.string(),
    workflow: z.string(),
    /** From the workflow's `settings.title`. */
    title: z.string().nullable(),
    /** The published version that ran, or null for the draft. */
    version: z.number().nullable(),
    /** The type of the trigger node that the run started at, or `step` for a test of one step. */
    trigger: z.string(),
    status: z.enum(RUN_STATUSES),
    error: runErrorSchema.nullable(),
    createdAt: time,
    endedAt: time.nullable(),
  })
  .meta({ id: 'RunSummary' });

export const runSchema = z.object({ ...runSummarySchema.shape, output: z.unknown() }).meta({ id: 'Run' });

export const stepSummarySchema = z.object({
  /** Unique in the run: the node's id, after the loop passes around it. */
  key: z.string(),
  node: z.string(),
  /** The loop passes around the step, outermost first. */
  passes: z.array(z.object({ loop: z.string(), index: z.number() })),
  status: z.enum(STEP_STATUSES),
  attempts: z.number(),
  /** The ports that control left by. The empty name is the plain port. */
  ports: z.array(z.string()),
  error: z.object({ message: z.string() }).nullable(),
  /** The attempts that failed and were tried again. */
  retries: z.array(z.object({ at: time, message: z.string() })),
  /** For a loop: how many passes have ended, of how many. A repeat has no total. */
  progress: z.object({ done: z.number(), total: z.number().nullable() }).nullable(),
  startedAt: time,
  wakesAt: time.nullable(),
  endedAt: time.nullable(),
});

export const stepSchema = z
  .object({ ...stepSummarySchema.shape, input: z.unknown(), output: z.unknown(), logs: z.array(z.string()) })
  .meta({ id: 'Step' });

export const signedDecisionSchema = z.object({
  by: z.string().meta({ description: 'The email address of whoever decided' }),
  approved: z.boolean(),
  comment: z.string().nullable(),
  at: time,
});

export const approvalRuleSchema = z.object({
  approvers: z.array(z.string()).meta({ description: 'When it is empty, any editor or owner may approve' }),
  required: z.number(),
});

const waitingApprovalSchema = z.object({
  key: z.string(),
  label: z.string(),
  message: z.string(),
  since: time,
  /** Only for an approval that says who may approve or how many must. */
  rule: approvalRuleSchema.optional(),
});

export const approvalSchema = waitingApprovalSchema.extend({ runId: z.string(), workflow: z.string() });

export type WaitingApproval = z.infer<typeof waitingApprovalSchema>;
export type Approval = z.infer<typeof approvalSchema>;
export type RunError = z.infer<typeof runErrorSchema>;
export type RunSummary = z.infer<typeof runSummarySchema>;
export type Run = z.infer<typeof runSchema>;
export type StepSummary = z.infer<typeof stepSummarySchema>;
export type Step = z.infer<typeof stepSchema>;

/** What a run's WebSocket sends: a snapshot on each connection, then the steps that changed. */
export interface RunMessage {
  type: 'snapshot' | 'update';
  run: RunSummary;
  steps: StepSummary[];
  /** In a snapshot that had no room for all the steps: the cursor for the rest. */
  next?: string | null;
}
