import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { emailField, tokenField } from '../../auth/fields.ts';
import { publicOrigin } from '../../auth/origin.ts';
import { requireAccount } from '../../auth/session.ts';
import { INVITATION_GONE, invitedAnother } from '../../auth/sign-up.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import { type InvitationOffer, invitationSchema, workspaceSchema } from '../../shapes/team.ts';
import { findUserByEmail } from '../../store/accounts.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import {
  deleteInvitation,
  findInvitation,
  insertInvitation,
  listInvitations,
  redeemInvitation,
} from '../../store/invitations.ts';
import { findMember } from '../../store/members.ts';
import { mapPage } from '../../store/paging.ts';
import { chooseWorkspace } from '../../store/workspaces.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { ROLES } from '../../workflow/roles.ts';
import { route } from '../routing/route.ts';

// The token travels in a body, which logs do not keep.
const withToken = z.strictObject({ token: tokenField });

async function requireInvitation(env: Env, token: string) {
  const invitation = await findInvitation(database(env), token);
  if (!invitation) throw new Refusal('not_found', INVITATION_GONE);
  return invitation;
}

export const invitationRoutes = [
  route({
    method: 'post',
    path: '/api/invitations',
    access: 'manage',
    summary: 'Make an invitation link. It is shown this once, and no mail is sent',
    body: z.strictObject({ email: emailField, role: z.enum(ROLES) }),
    status: 201,
    reply: invitationSchema.extend({ url: z.string() }),
    async handle({ requester, env, body: { email, role } }) {
      const db = database(env);
      const user = await findUserByEmail(db, email);
      if (user && (await findMember(db, requester.workspaceId, user.id)))
        throw new Refusal('conflict', `${email} is already a member`);
      const expiresAt = new Date(Date.now() + limits.invitationMs);
      const inviterId = requester.user?.id;
      const { id, token } = await insertInvitation(db, requester.workspaceId, { email, role, inviterId, expiresAt });
      await recordAudit(requester, 'invitation.created', email, { role });
      const url = `${publicOrigin(env, requester.origin)}/invitation#${token}`;
      return { id, email, role, expiresAt: expiresAt.toISOString(), url };
    },
  }),
  route({
    method: 'get',
    path: '/api/invitations',
    access: 'manage',
    summary: 'List the invitations that are still open',
    query: pageQuery,
    reply: pageOf(invitationSchema),
    async handle({ requester, env, query }) {
      const page = await listInvitations(database(env), requester.workspaceId, query);
      return mapPage(page, ({ id, email, role, expiresAt }) => ({
        id,
        email,
        role,
        expiresAt: expiresAt.toISOString(),
      }));
    },
  }),
  route({
    method: 'delete',
    path: '/api/invitations/{id}',
    access: 'manage',
    summary: 'Revoke an invitation',
    reply: z.object({ id: z.string() }),
    async handle({ requester, env, params: { id } }) {
      const invitation = await deleteInvitation(database(env), requester.workspaceId, id);
      if (!invitation) throw new Refusal('not_found', `There is no invitation "${id}"`);
      await recordAudit(requester, 'invitation.revoked', invitation.email);
      return { id };
    },
  }),
  route({
    method: 'post',
    path: '/api/invitations/read',
    access: 'public',
    body: withToken,
    async handle({ env, body }) {
      const { email, role, workspace } = await requireInvitation(env, body.token);
      return Response.json({ email, role, workspace } satisfies InvitationOffer);
    },
  }),
  route({
    method: 'post',
    path: '/api/invitations/accept',
    access: 'public',
    body: withToken,
    reply: workspaceSchema,
    async handle({ env, request, body: { token } }) {
      const { user, sessionId } = await requireAccount(env, request);
      const { email, role, workspaceId, workspace } = await requireInvitation(env, token);
      if (email !== user.email) throw new Refusal('forbidden', invitedAnother(email));
      if (!(await redeemInvitation(database(env), token, user.id))) throw new Refusal('not_found', INVITATION_GONE);
      await recordAudit({ env, workspaceId, user }, 'member.joined', email, { role });
      await chooseWorkspace(database(env), sessionId, workspaceId);
      return { id: workspaceId, name: workspace };
    },
  }),
];
