import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { callHeavyWork } from '../../auth/heavy-work.ts';
import { publicOrigin } from '../../auth/origin.ts';
import { EDITOR_POLICY } from '../../auth/policies.ts';
import { requireWorkflow } from '../../operations/workflows.ts';
import { type Share, shareSchema } from '../../shapes/team.ts';
import { withOpenGraph } from '../../share/page.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { toIso } from '../../store/runs.ts';
import {
  deleteShare,
  findShare,
  findSharedJson,
  findShareOf,
  findSharePreview,
  type ShareSummary,
  upsertShare,
} from '../../store/shares.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { route } from '../routing/route.ts';

const noSuchShare = () => new Refusal('not_found', 'This link has been revoked, or never existed');

function toShare(env: Env, requestUrl: string, { token, revision, withText, updatedAt }: ShareSummary): Share {
  const url = `${publicOrigin(env, requestUrl)}/share/${token}`;
  return { url, imageUrl: `${url}/preview.png?at=${updatedAt}`, revision, withText, updatedAt: toIso(updatedAt) };
}

async function servePage(env: Env, request: Request, token: string): Promise<Response> {
  const [share, editor] = await Promise.all([
    findShare(database(env), token),
    env.ASSETS.fetch(new URL('/', request.url)),
  ]);
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    // Hot reload needs an inline script.
    'content-security-policy': import.meta.env.MODE === 'development' ? "frame-ancestors 'none'" : EDITOR_POLICY,
    'x-robots-tag': 'noindex',
  };
  const page = new Response(editor.body, { status: share ? 200 : 404, headers });
  return share ? withOpenGraph(page, { ...share, ...toShare(env, request.url, share) }) : page;
}

export const shareRoutes = [
  route({
    method: 'put',
    path: '/api/workflows/{id}/share',
    access: 'write',
    summary: 'Share a read-only copy of the draft by a link, or bring that copy up to date',
    body: z.strictObject({
      withText: z.boolean().default(false).meta({ description: 'Also show messages, prompts, code and SQL' }),
    }),
    reply: shareSchema,
    async handle({ requester, env, params, body: { withText } }) {
      const { id: workflowId, workspaceId, name, revision, document } = await requireWorkflow(requester, params.id);
      const copy = await callHeavyWork(env, 'shares', (object) =>
        object.copyForSharing(document, { withText, workflowId }),
      );
      const { share, isNew } = await upsertShare(database(env), {
        ...copy,
        workflowId,
        workspaceId,
        revision,
        withText,
      });
      await recordAudit(requester, isNew ? 'share.created' : 'share.changed', name, { workflow: workflowId, withText });
      return toShare(env, requester.origin, share);
    },
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/share',
    access: 'read',
    summary: "Read a workflow's share link, which is null when it has none",
    reply: z.object({ share: shareSchema.nullable() }),
    async handle({ requester, env, params }) {
      await requireWorkflow(requester, params.id);
      const share = await findShareOf(database(env), requester.workspaceId, params.id);
      return { share: share ? toShare(env, requester.origin, share) : null };
    },
  }),
  route({
    method: 'delete',
    path: '/api/workflows/{id}/share',
    access: 'write',
    summary: 'Revoke the share link. Sharing again makes another',
    reply: shareSchema,
    async handle({ requester, env, params }) {
      const share = await deleteShare(database(env), requester.workspaceId, params.id);
      if (!share) throw new Refusal('not_found', `There is no shared workflow "${params.id}"`);
      await recordAudit(requester, 'share.deleted', share.name, { workflow: params.id });
      return toShare(env, requester.origin, share);
    },
  }),
  route({
    method: 'get',
    path: '/api/shared/{token}',
    access: 'public',
    async handle({ env, params }) {
      const json = await findSharedJson(database(env), params.token);
      if (!json) throw noSuchShare();
      return new Response(json, { headers: { 'content-type': 'application/json' } });
    },
  }),
  route({
    method: 'get',
    path: '/share/{token}',
    access: 'public',
    handle: ({ env, request, params }) => servePage(env, request, params.token),
  }),
  route({
    method: 'get',
    path: '/share/{token}/preview.png',
    access: 'public',
    async handle({ env, params }) {
      const preview = await findSharePreview(database(env), params.token);
      if (!preview) throw noSuchShare();
      return new Response(Buffer.from(preview, 'base64'), { headers: { 'content-type': 'image/png' } });
    },
  }),
];
