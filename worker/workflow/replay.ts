import { z } from 'zod';
import { RUN_STATUSES } from './run.ts';

export const replayChangeSchema = z.object({
  /** Null for the run's own result. */
  key: z.string().nullable(),
  node: z.string().nullable(),
  kind: z.enum(['input', 'branch', 'outcome', 'new', 'removed']),
  before: z.unknown(),
  after: z.unknown(),
});

/** What a draft would have done differently with one past run. */
export const replayReportSchema = z
  .object({
    runId: z.string(),
    createdAt: z.iso.datetime(),
    status: z.enum(RUN_STATUSES),
    replayStatus: z.enum(RUN_STATUSES),
    changes: z.array(replayChangeSchema),
    /** How many more changes there were than are listed. */
    omitted: z.number(),
  })
  .meta({ id: 'ReplayReport' });

export type ReplayChange = z.infer<typeof replayChangeSchema>;
export type ReplayReport = z.infer<typeof replayReportSchema>;
