import { env } from 'cloudflare:workers';
import { makeSignature } from 'better-auth/crypto';
import { FIRST_WORKSPACE } from '../store/accounts.ts';
import { database } from '../store/database.ts';
import { randomId } from '../store/ids.ts';
import { members, sessions, users, workspaces } from '../store/schema/accounts.ts';
import { ORIGIN, ok } from './app.ts';

/**
 * A signed-in member, by default of the admin key's workspace. Pass `headers` to `api` or `ok`.
 * The rows are written directly, which spares a password hash.
 */
export async function makeUser({ role = 'editor', workspaceId = FIRST_WORKSPACE } = {}) {
  const db = database(env);
  const [id, token] = [randomId(), randomId()];
  const user = { id, name: `User ${id.slice(0, 4)}`, email: `${id}@example.com` };
  const times = { createdAt: new Date(), updatedAt: new Date() };
  const expiresAt = new Date(Date.now() + 7 * 86_400_000);
  await db.batch([
    db.insert(users).values({ ...user, emailVerified: false, ...times }),
    db.insert(sessions).values({ id: randomId(), token, userId: id, expiresAt, ...times }),
  ]);
  await addMember(user, workspaceId, role);
  const signed = encodeURIComponent(`${token}.${await makeSignature(token, env.RUNNEL_AUTH_SECRET)}`);
  return { ...user, workspaceId, headers: { cookie: `__Secure-runnel.session_token=${signed}`, origin: ORIGIN } };
}

export async function addMember(user, workspaceId, role) {
  const row = { id: randomId(), organizationId: workspaceId, userId: user.id, role, createdAt: new Date() };
  await database(env).insert(members).values(row);
}

/** Another workspace. Gives its owner, as `makeUser` does. */
export async function makeWorkspace(name = 'Another') {
  const id = randomId();
  await database(env).insert(workspaces).values({ id, name, slug: id, createdAt: new Date() });
  return makeUser({ role: 'owner', workspaceId: id });
}

/** A key with the scope `trigger`, `read` or `write`, made by `user` or by a new editor of the first workspace. */
export async function makeKey(scope, user) {
  const made = await ok('POST', '/keys', { name: `A ${scope} key`, scope }, (user ?? (await makeUser())).headers);
  return { ...made, headers: { authorization: `Bearer ${made.key}` } };
}
