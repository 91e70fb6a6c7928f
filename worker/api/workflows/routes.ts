import { z } from 'zod';
import { parseOrRefuse } from '../../operations/input.ts';
import {
  changeWorkflow,
  createWorkflow,
  publishWorkflow,
  removeWorkflow,
  requireVersion,
  requireWorkflow,
  saveWorkflow,
  toWorkflow,
  toWorkflowSummary,
  verdictOn,
} from '../../operations/workflows.ts';
import { pageOf, pageQuery, workflowSchema, workflowSummarySchema } from '../../shapes/common.ts';
import { database } from '../../store/database.ts';
import { mapPage } from '../../store/paging.ts';
import { toIso } from '../../store/runs.ts';
import { listVersions } from '../../store/versions.ts';
import { listWorkflowSummaries, listWorkflows } from '../../store/workflows.ts';
import { documentSchema, parseDocument } from '../../workflow/document.ts';
import { issueSchema } from '../../workflow/issues.ts';
import { readJson, route } from '../routing/route.ts';

const versionSchema = z.object({ version: z.number(), createdAt: z.iso.datetime() });

export const workflowRoutes = [
  route({
    method: 'post',
    path: '/api/workflows',
    access: 'draft',
    summary: 'Create a workflow. A draft may be incomplete',
    describedBody: documentSchema,
    status: 201,
    reply: workflowSchema,
    handle: async ({ requester, request }) => createWorkflow(requester, await readJson(request)),
  }),
  route({
    method: 'get',
    path: '/api/workflows',
    access: 'read',
    summary: 'List workflows, newest first',
    query: pageQuery.extend({
      documents: z.stringbool().default(true).meta({ description: 'Set to false to leave the documents out' }),
    }),
    reply: pageOf(workflowSchema.partial({ document: true })),
    async handle({ requester: { env, workspaceId }, query }) {
      if (query.documents) return mapPage(await listWorkflows(database(env), workspaceId, query), toWorkflow);
      return mapPage(await listWorkflowSummaries(database(env), workspaceId, query), toWorkflowSummary);
    },
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}',
    access: 'read',
    summary: "Read a workflow's draft",
    reply: workflowSchema,
    handle: async ({ requester, params }) => toWorkflow(await requireWorkflow(requester, params.id)),
  }),
  route({
    method: 'put',
    path: '/api/workflows/{id}',
    access: 'draft',
    summary: 'Save the draft. Refused with 409 when the revision is stale',
    describedBody: z.object({ revision: z.int(), document: documentSchema }),
    reply: workflowSchema,
    async handle({ requester, params, request }) {
      const body = parseOrRefuse(
        z.object({ revision: z.int(), document: z.unknown() }),
        await readJson(request),
        'The body',
      );
      return saveWorkflow(requester, params.id, body.revision, body.document);
    },
  }),
  route({
    method: 'patch',
    path: '/api/workflows/{id}',
    access: 'draft',
    summary: 'Switch a workflow on or off, or move it to a folder',
    body: z.strictObject({
      enabled: z.boolean().optional(),
      folder: z.string().trim().min(1).max(100).nullable().optional(),
    }),
    reply: workflowSummarySchema,
    handle: ({ requester, params, body }) => changeWorkflow(requester, params.id, body),
  }),
  route({
    method: 'delete',
    path: '/api/workflows/{id}',
    access: 'draft',
    summary: 'Delete a workflow and its versions. Runs under way finish',
    reply: workflowSchema,
    async handle({ requester, params }) {
      const workflow = toWorkflow(await requireWorkflow(requester, params.id));
      await removeWorkflow(requester, params.id);
      return workflow;
    },
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/publish',
    access: 'write',
    summary: 'Publish the draft as the version that triggers run. Refused with 422 when it is not valid',
    body: z.strictObject({ revision: z.int().optional() }),
    reply: z.object({ version: z.number(), warnings: z.array(issueSchema).optional() }),
    handle: ({ requester, params, body }) => publishWorkflow(requester, params.id, body.revision),
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/versions',
    access: 'read',
    summary: 'List the published versions, newest first',
    query: pageQuery,
    reply: pageOf(versionSchema),
    async handle({ requester, params, query }) {
      await requireWorkflow(requester, params.id);
      const page = await listVersions(database(requester.env), requester.workspaceId, params.id, query);
      return mapPage(page, ({ version, createdAt }) => ({ version, createdAt: toIso(createdAt) }));
    },
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/versions/{version}',
    access: 'read',
    summary: 'Read a published version',
    reply: versionSchema.extend({ document: documentSchema }),
    async handle({ requester, params }) {
      const { version: number } = parseOrRefuse(z.object({ version: z.coerce.number().int() }), params, 'The address');
      const { version, createdAt, document } = await requireVersion(requester, params.id, number);
      return { version, createdAt: toIso(createdAt), document };
    },
  }),
  route({
    method: 'post',
    path: '/api/validate',
    access: 'read',
    summary: 'Check a document without storing it',
    query: z.object({
      workspace: z.stringbool().default(true).meta({ description: 'Whether to warn of what this workspace lacks' }),
    }),
    describedBody: documentSchema,
    reply: z.object({ valid: z.boolean(), issues: z.array(issueSchema) }),
    handle: async ({ requester, request, query }) =>
      verdictOn(requester, parseDocument(await readJson(request)), query.workspace),
  }),
];
