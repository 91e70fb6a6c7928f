import { describeActor } from '../auth/audit.ts';
import { grantObject } from '../engine/oauth/access-tokens.ts';
import { loadProtocol } from '../engine/oauth/provider.ts';
import { insertAuditEvent } from '../store/audit.ts';
import type { Env } from '../store/bindings.ts';
import { claimConsent, findConsent, insertConsent } from '../store/connection-tokens.ts';
import { openSecrets } from '../store/connections.ts';
import { database } from '../store/database.ts';
import { Refusal } from '../workflow/refusal.ts';
import { requireType } from './connection-values.ts';
import { requireConnection } from './connections.ts';
import type { Requester } from './requester.ts';

const CONSENT_MS = 15 * 60_000;

interface ConsentStart {
  redirectUri: string;
  /** Set when a signed-in browser asks. Only that session may then come back. */
  sessionId?: string;
}

interface ConsentEnd {
  state: string;
  sessionId?: string;
  code?: string;
  /** What the provider said in place of a code. */
  refusal?: string;
}

/** Gives the address of the provider's consent page. */
export async function beginConsent(requester: Requester, name: string, { redirectUri, sessionId }: ConsentStart) {
  const { env, workspaceId } = requester;
  const row = await requireConnection(requester, name);
  const client = requireType(row.type).oauth?.({ ...row.settings, ...openSecrets(env, row) });
  if (client?.grant !== 'authorization-code' || !row.grantId)
    throw new Refusal(
      'invalid',
      `The connection "${name}" does not use an authorization code, so nobody has to consent`,
    );

  const { url, consent } = await (await loadProtocol()).beginConsent(client, redirectUri);
  await insertConsent(database(env), consent.state, {
    workspaceId,
    name,
    grantId: row.grantId,
    verifier: consent.verifier,
    redirectUri,
    sessionId: sessionId ?? null,
    actor: describeActor(requester),
    expiresAt: Date.now() + CONSENT_MS,
  });
  return { url };
}

/** Takes the provider's redirect, once. Gives the name of the connection that is now ready. */
export async function finishConsent(env: Env, { state, sessionId, code, refusal }: ConsentEnd): Promise<string> {
  const db = database(env);
  const pending = await findConsent(db, state);
  if (pending?.sessionId && pending.sessionId !== sessionId)
    throw new Refusal('forbidden', 'This was begun under another sign-in. Finish it in the browser that began it');
  if (!pending || !(await claimConsent(db, state)))
    throw new Refusal('bad_request', 'This link has been used, or has expired. Press Connect again');
  if (!code) throw new Refusal('bad_request', `The provider gave no access: ${refusal || 'it sent back no code'}`);

  const { workspaceId, name, grantId, verifier, redirectUri, actor } = pending;
  const address = { workspaceId, name, grantId };
  const answer = await grantObject(env, address).finishConsent(address, { state, verifier, redirectUri }, code);
  if ('failure' in answer) throw new Refusal('bad_request', answer.failure.message);
  await insertAuditEvent(db, { workspaceId, actor, action: 'connection.authorized', target: name, details: {} });
  return name;
}
