import { z } from 'zod';
import { callRun } from '../../engine/client/runs.ts';
import { requireWorkflow } from '../../operations/workflows.ts';
import { database } from '../../store/database.ts';
import { rollUpUntil } from '../../store/run-stats.ts';
import { deleteRuns, findEndedRunsOf } from '../../store/runs.ts';
import { limits } from '../../workflow/limits.ts';
import { route } from '../routing/route.ts';

export const historyRoutes = [
  route({
    method: 'delete',
    path: '/api/workflows/{id}/runs',
    access: 'write',
    summary: `Delete up to ${limits.runsClearedAtOnce} ended runs of a workflow, with their files. Repeat it while "more" is true`,
    reply: z.object({ cleared: z.number(), more: z.boolean() }),
    async handle({ requester, params }) {
      const { env, workspaceId } = requester;
      await requireWorkflow(requester, params.id);
      const now = Date.now();
      const found = await findEndedRunsOf(database(env), params.id, now, limits.runsClearedAtOnce);
      // The dashboard goes on counting them, as it does runs that have expired.
      await rollUpUntil(env.DB, now);
      const areGone = await Promise.all(
        found.map(({ id }) => callRun(env, id, (run) => run.clear(workspaceId, id, now))),
      );
      const cleared = found.filter((_, index) => areGone[index]).map(({ id }) => id);
      await deleteRuns(database(env), cleared);
      return { cleared: cleared.length, more: cleared.length > 0 && found.length === limits.runsClearedAtOnce };
    },
  }),
];
