import { pageOf, pageQuery } from '../../shapes/common.ts';
import { auditEventSchema } from '../../shapes/team.ts';
import { listAuditEvents } from '../../store/audit.ts';
import { database } from '../../store/database.ts';
import { mapPage } from '../../store/paging.ts';
import { toIso } from '../../store/runs.ts';
import { route } from '../routing/route.ts';

export const auditRoutes = [
  route({
    method: 'get',
    path: '/api/audit',
    access: 'manage',
    summary: "List the workspace's audit log, newest first",
    query: pageQuery,
    reply: pageOf(auditEventSchema),
    async handle({ requester: { env, workspaceId }, query }) {
      const page = await listAuditEvents(database(env), workspaceId, query);
      return mapPage(page, ({ workspaceId: _, createdAt, ...event }) => ({ ...event, createdAt: toIso(createdAt) }));
    },
  }),
];
