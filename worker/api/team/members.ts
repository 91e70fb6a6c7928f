import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { closeSocketsOf } from '../../auth/sockets.ts';
import type { Requester } from '../../operations/requester.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import { type Member, memberSchema } from '../../shapes/team.ts';
import { database } from '../../store/database.ts';
import { deleteMember, deleteSessionsIn, findMember, listMembers, updateRole } from '../../store/members.ts';
import { mapPage } from '../../store/paging.ts';
import { toIso } from '../../store/runs.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { ROLES } from '../../workflow/roles.ts';
import { route } from '../routing/route.ts';

const lastOwner = () => new Refusal('conflict', 'A workspace needs an owner. Make someone else an owner first');

function toMember({ createdAt, ...member }: Omit<Member, 'joinedAt'> & { createdAt: number }): Member {
  return { ...member, joinedAt: toIso(createdAt) };
}

async function requireMember({ env, workspaceId }: Requester, id: string): Promise<Member> {
  const member = await findMember(database(env), workspaceId, id);
  if (!member) throw new Refusal('not_found', `There is no member "${id}"`);
  return toMember(member);
}

async function removeMember(requester: Requester, id: string): Promise<Member> {
  const { env, workspaceId } = requester;
  const member = await requireMember(requester, id);
  const keys = await deleteMember(database(env), workspaceId, id);
  if (!keys) throw lastOwner();
  const isLeaving = id === requester.user?.id;
  await recordAudit(requester, isLeaving ? 'member.left' : 'member.removed', member.email, {
    keysRevoked: keys.length,
  });
  if (!isLeaving) await deleteSessionsIn(database(env), workspaceId, id);
  await closeSocketsOf(env, workspaceId, [id, ...keys.map((key) => key.id)]);
  return member;
}

export const memberRoutes = [
  route({
    method: 'get',
    path: '/api/members',
    access: 'read',
    summary: "List the workspace's members, newest first",
    query: pageQuery,
    reply: pageOf(memberSchema),
    handle: async ({ requester, env, query }) =>
      mapPage(await listMembers(database(env), requester.workspaceId, query), toMember),
  }),
  route({
    method: 'patch',
    path: '/api/members/{id}',
    access: 'manage',
    summary: "Change a member's role. The last owner stays one",
    body: z.strictObject({ role: z.enum(ROLES) }),
    reply: memberSchema,
    async handle({ requester, env, params, body: { role } }) {
      const member = await requireMember(requester, params.id);
      if (member.role === role) return member;
      if (!(await updateRole(database(env), requester.workspaceId, member.id, role))) throw lastOwner();
      await recordAudit(requester, 'member.changed', member.email, { from: member.role, to: role });
      return { ...member, role };
    },
  }),
  route({
    method: 'delete',
    path: '/api/members/{id}',
    access: 'manage',
    summary: 'Remove a member, with their sessions, keys and invitations',
    reply: memberSchema,
    handle: ({ requester, params }) => removeMember(requester, params.id),
  }),
  route({
    method: 'post',
    path: '/api/workspace/leave',
    access: 'read',
    body: z.strictObject({ id: z.string() }),
    reply: memberSchema,
    handle({ requester, body }) {
      if (!requester.user || requester.role === 'guest')
        throw new Refusal('conflict', 'Only a member with an account can leave');
      // Another tab may have switched this browser's workspace since the page was drawn.
      if (body.id !== requester.workspaceId) throw new Refusal('conflict', 'Switch to that workspace to leave it');
      return removeMember(requester, requester.user.id);
    },
  }),
];
