import { FIRST_WORKSPACE, hasOwner, insertOwner } from '../store/accounts.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { isSameSecret } from '../store/ids.ts';
import { Refusal } from '../workflow/refusal.ts';
import { recordAudit } from './audit.ts';
import { hashPassword } from './heavy-work.ts';
import { authFor } from './instance.ts';
import { refuseOtherOrigins } from './origin.ts';

export interface Setup {
  token: string;
  name: string;
  email: string;
  password: string;
}

/** Makes the owner's account for whoever has the set-up link, and answers with their session's cookie. */
export async function setUpOwner(
  env: Env,
  request: Request,
  { token, name, email, password }: Setup,
): Promise<Response> {
  refuseOtherOrigins(env, request);
  if (!env.RUNNEL_SETUP_TOKEN)
    throw new Refusal('unavailable', 'This Runnel lacks RUNNEL_SETUP_TOKEN, so it has no set-up link');
  if (!isSameSecret(token, env.RUNNEL_SETUP_TOKEN)) {
    throw new Refusal('forbidden', 'This set-up link is not valid. Use the one that Runnel printed when it started');
  }
  const used = new Refusal('conflict', 'This set-up link has been used. Sign in instead');
  const db = database(env);
  if (await hasOwner(db)) throw used;
  const auth = await authFor(env, request);
  const passwordHash = await hashPassword(env, password);
  const id = await insertOwner(db, { name, email, passwordHash });
  if (!id) throw used;
  await recordAudit({ env, workspaceId: FIRST_WORKSPACE, user: { id, name, email } }, 'member.joined', email, {
    role: 'owner',
  });
  return auth.api.signInEmail({ body: { email, password }, headers: request.headers, asResponse: true });
}
