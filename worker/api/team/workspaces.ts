import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { nameField } from '../../auth/fields.ts';
import { requireAccount } from '../../auth/session.ts';
import { signUpSchema, workspaceSchema } from '../../shapes/team.ts';
import { FIRST_WORKSPACE } from '../../store/accounts.ts';
import { database } from '../../store/database.ts';
import {
  chooseWorkspace,
  insertWorkspace,
  listMemberships,
  type Membership,
  readSignUpRule,
  renameWorkspace,
  writeSignUpRule,
} from '../../store/workspaces.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { SignUpRule } from '../../workflow/roles.ts';
import { route } from '../routing/route.ts';

const named = z.strictObject({ name: nameField });

export const ownsInstance = (memberships: Membership[]) =>
  memberships.some(({ id, role }) => id === FIRST_WORKSPACE && role === 'owner');

/** An owner can invite anyone, so while sign-up is closed a member must not be able to make themselves one. */
export const mayCreateWorkspace = (memberships: Membership[], signUp: SignUpRule) =>
  signUp !== 'invitation' || ownsInstance(memberships);

export const workspaceRoutes = [
  route({
    method: 'post',
    path: '/api/workspaces',
    access: 'public',
    body: named,
    status: 201,
    reply: workspaceSchema,
    async handle({ env, request, body: { name } }) {
      const { user, sessionId } = await requireAccount(env, request);
      const db = database(env);
      const memberships = await listMemberships(db, user.id);
      if (!mayCreateWorkspace(memberships, await readSignUpRule(db)))
        throw new Refusal(
          'forbidden',
          'While sign-up is by invitation, only an owner of the first workspace makes others',
        );
      if (memberships.filter(({ role }) => role === 'owner').length >= limits.workspacesPerUser)
        throw new Refusal('conflict', `You own ${limits.workspacesPerUser} workspaces, which is the limit`);
      const id = await insertWorkspace(db, name, user.id, 'owner');
      await chooseWorkspace(db, sessionId, id);
      await recordAudit({ env, workspaceId: id, user }, 'workspace.created', name);
      return { id, name };
    },
  }),
  route({
    method: 'put',
    path: '/api/session/workspace',
    access: 'public',
    body: z.strictObject({ id: z.string() }),
    reply: workspaceSchema,
    async handle({ env, request, body }) {
      const { user, sessionId } = await requireAccount(env, request);
      const workspace = (await listMemberships(database(env), user.id)).find(({ id }) => id === body.id);
      if (!workspace) throw new Refusal('not_found', `You are not a member of a workspace "${body.id}"`);
      await chooseWorkspace(database(env), sessionId, workspace.id);
      return workspace;
    },
  }),
  route({
    method: 'patch',
    path: '/api/workspace',
    access: 'manage',
    summary: 'Rename the workspace',
    body: named,
    reply: workspaceSchema,
    async handle({ requester, env, body: { name } }) {
      await renameWorkspace(database(env), requester.workspaceId, name);
      await recordAudit(requester, 'workspace.changed', name);
      return { id: requester.workspaceId, name };
    },
  }),
  route({
    method: 'put',
    path: '/api/sign-up-rule',
    access: 'manage',
    summary: 'Say who may make an account. For owners of the first workspace',
    body: signUpSchema,
    reply: signUpSchema,
    async handle({ requester, env, body }) {
      if (requester.workspaceId !== FIRST_WORKSPACE)
        throw new Refusal('forbidden', 'Only an owner of the first workspace says who may sign up');
      await writeSignUpRule(database(env), body.signUp);
      await recordAudit(requester, 'sign-up.changed', body.signUp);
      return body;
    },
  }),
];
