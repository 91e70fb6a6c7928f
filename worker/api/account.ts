import { z } from 'zod';
import { activeAmong } from '../auth/caller.ts';
import { emailField, nameField, newPasswordField, tokenField } from '../auth/fields.ts';
import { configuredProviders } from '../auth/providers.ts';
import { findSignIn } from '../auth/session.ts';
import { setUpOwner } from '../auth/setup.ts';
import type { Session } from '../shapes/team.ts';
import { hasOwner } from '../store/accounts.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { listMemberships, readSignUpRule } from '../store/workspaces.ts';
import { ROLE_PERMISSIONS } from '../workflow/roles.ts';
import { route } from './routing/route.ts';
import { mayCreateWorkspace, ownsInstance } from './team/workspaces.ts';

async function describeSession(env: Env, request: Request): Promise<Response> {
  const db = database(env);
  const [signIn, signUp] = await Promise.all([findSignIn(env, request, { extend: true }), readSignUpRule(db)]);
  const workspaces = signIn ? await listMemberships(db, signIn.user.id) : [];
  const workspace = activeAmong(workspaces, signIn?.workspaceId) ?? null;
  const session: Session = {
    user: signIn ? { ...signIn.user, isGuest: signIn.isGuest } : null,
    workspace,
    workspaces,
    permissions: workspace ? ROLE_PERMISSIONS[workspace.role] : [],
    ownsInstance: ownsInstance(workspaces),
    mayCreateWorkspace: signIn?.isGuest === false && mayCreateWorkspace(workspaces, signUp),
    signUp,
    providers: configuredProviders(env),
    needsSetup: !signIn && !(await hasOwner(db)),
  };
  return Response.json(session, { headers: signIn?.headers });
}

export const accountRoutes = [
  route({
    method: 'all',
    path: '/api/auth/*',
    access: 'public',
    handle: async ({ env, request }) => (await import('../auth/endpoints.ts')).serveAuthEndpoint(env, request),
  }),
  route({
    method: 'get',
    path: '/api/session',
    access: 'public',
    handle: ({ env, request }) => describeSession(env, request),
  }),
  route({
    method: 'post',
    path: '/api/setup',
    access: 'public',
    body: z.object({ token: tokenField, name: nameField, email: emailField, password: newPasswordField }),
    handle: ({ env, request, body }) => setUpOwner(env, request, body),
  }),
];
