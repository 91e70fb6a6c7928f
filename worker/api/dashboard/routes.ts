import { z } from 'zod';
import { summarizeRows } from '../../operations/run-list.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import { rangeSchema, statsSchema } from '../../shapes/dashboard.ts';
import { database } from '../../store/database.ts';
import { findLatestRuns } from '../../store/runs.ts';
import { listWorkflowSummaries } from '../../store/workflows.ts';
import { limits } from '../../workflow/limits.ts';
import { runSummarySchema } from '../../workflow/run.ts';
import { route } from '../routing/route.ts';
import { readStats } from './stats.ts';

const workflowIds = z
  .string()
  .default('')
  .transform((text) => text.split(',').filter(Boolean))
  .refine((ids) => ids.length <= limits.workflowsInStats, `Name at most ${limits.workflowsInStats} workflows`)
  .meta({ description: 'Ids, separated by commas. Each gets buckets of its own' });

export const dashboardRoutes = [
  route({
    method: 'get',
    path: '/api/stats',
    access: 'read',
    summary: 'Count the runs that ended in each of the last 24 hours, 7 days or 30 days',
    query: z.object({ range: rangeSchema.default('day'), workflows: workflowIds }),
    reply: statsSchema,
    handle: ({ requester: { env, workspaceId }, query }) => readStats(env.DB, workspaceId, query, Date.now()),
  }),
  route({
    method: 'get',
    path: '/api/latest-runs',
    access: 'read',
    summary: "List each workflow's latest run. The limit counts workflows",
    query: pageQuery,
    reply: pageOf(runSummarySchema),
    async handle({ requester: { env, workspaceId }, query }) {
      const db = database(env);
      const { items, next } = await listWorkflowSummaries(db, workspaceId, query);
      const ids = items.map(({ id }) => id);
      return { items: await summarizeRows(env, await findLatestRuns(db, ids)), next };
    },
  }),
];
