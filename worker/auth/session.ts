import type { Env } from '../store/bindings.ts';
import { Refusal } from '../workflow/refusal.ts';
import { authFor } from './instance.ts';
import { refuseOtherOrigins } from './origin.ts';

export interface User {
  id: string;
  name: string;
  email: string;
}

export interface SignIn {
  user: User;
  isGuest: boolean;
  sessionId: string;
  /** The workspace that this session chose. The user may have left it since. */
  workspaceId: string | null | undefined;
  /** Carries the new cookie, when the session was extended. */
  headers: Headers;
}

export const hasSessionCookie = ({ headers }: Request) => headers.get('cookie')?.includes('runnel.session_token');

/** Only a route that passes `headers` on may extend the session, or the cookie would expire before it. */
export async function findSignIn(env: Env, request: Request, { extend = false } = {}): Promise<SignIn | undefined> {
  if (!hasSessionCookie(request)) return undefined;
  refuseOtherOrigins(env, request);
  const { response, headers } = await (await authFor(env, request)).api.getSession({
    headers: request.headers,
    query: { disableRefresh: !extend },
    returnHeaders: true,
  });
  if (!response) return undefined;
  const { id, name, email, isAnonymous } = response.user;
  return {
    user: { id, name, email },
    isGuest: Boolean(isAnonymous),
    sessionId: response.session.id,
    workspaceId: response.session.activeOrganizationId,
    headers,
  };
}

/** For routes about a person and not a workspace, which neither a key nor a guest may use. */
export async function requireAccount(env: Env, request: Request): Promise<SignIn> {
  const signIn = await findSignIn(env, request);
  if (!signIn) throw new Refusal('unauthorized', 'This needs a sign-in');
  if (signIn.isGuest) throw new Refusal('forbidden', 'A guest cannot do this. Sign up first');
  return signIn;
}
