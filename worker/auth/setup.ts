import { hasOwner, insertOwner } from '../store/accounts.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { isSameSecret } from '../store/ids.ts';
import { Refusal } from '../workflow/refusal.ts';
import { authFor } from './instance.ts';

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
  if (!env.RUNNEL_SETUP_TOKEN || !isSameSecret(token, env.RUNNEL_SETUP_TOKEN)) {
    throw new Refusal('forbidden', 'This set-up link is not valid. Use the one that Runnel printed when it started');
  }
  const used = new Refusal('conflict', 'This set-up link has been used. Sign in instead');
  const db = database(env);
  if (await hasOwner(db)) throw used;
  const auth = await authFor(env, request);
  const passwordHash = await (await auth.$context).password.hash(password);
  if (!(await insertOwner(db, { name, email: email.toLowerCase(), passwordHash }))) throw used;
  return auth.api.signInEmail({ body: { email, password }, headers: request.headers, asResponse: true });
}
