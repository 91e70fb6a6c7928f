import { createHash } from 'node:crypto';
import { EncryptJWT, jwtDecrypt } from 'jose';
import {
  type AccessTokenSource,
  ActionError,
  createHttp,
  isUsable,
  type OAuthClient,
  type Tokens,
} from '../../../plugins/_sdk/index.ts';
import { renewTokens } from '../../../plugins/_sdk/oauth-protocol.ts';
import { GrantRefused } from '../../../plugins/_sdk/oauth-token-answer.ts';
import { limits } from '../../workflow/limits.ts';
import { textFromEnv } from './environment.ts';

const TIMEOUT_MS = 30_000;
const HOW_TO_AUTHORIZE = 'Run "node --env-file=.env authorize.ts" to get one';

/** By the name of a connection's setting. Each waits for the one before, so a refresh token is used once. */
const latest = new Map<string, Promise<Tokens | undefined>>();

export const providerHttp = () =>
  createHttp({ fetch: (url, init) => fetch(url, init), signal: AbortSignal.timeout(TIMEOUT_MS), limits });

/**
 * A provider may replace the refresh token on each use, so the newest tokens are stored. They are encrypted with the
 * first one, which stays in the environment. Setting another there starts afresh.
 */
async function storedTokens(first: string) {
  // On demand, since authorize.ts runs on Node, whatever the storage needs.
  const { storage } = await import('./storage.ts');
  const derive = (purpose: string) => createHash('sha256').update(`${purpose} ${first}`).digest();
  const [place, key] = [`tokens/${derive('place').toString('hex')}`, derive('key')];
  return {
    async read(): Promise<Tokens | undefined> {
      const stream = await storage.get(place);
      return stream && (await jwtDecrypt<Tokens>(await new Response(stream).text(), key)).payload;
    },
    async write(tokens: Tokens): Promise<void> {
      const sealed = await new EncryptJWT({ ...tokens })
        .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
        .encrypt(key);
      await storage.put(place, new TextEncoder().encode(sealed));
    },
  };
}

async function refresh(client: OAuthClient, setting: string, stale: string | undefined): Promise<Tokens> {
  const first: string | undefined = textFromEnv(setting);
  if (!first) throw new ActionError(`${setting} is not set. ${HOW_TO_AUTHORIZE}`);
  const store = await storedTokens(first);
  const stored = await store.read();
  if (stored && isUsable(stored, stale)) return stored;
  const tokens = await renewTokens(providerHttp(), client, stored?.refreshToken ?? first).catch((error: unknown) => {
    if (!(error instanceof GrantRefused)) throw error;
    throw new ActionError(`${error.message}. ${setting} needs a new refresh token. ${HOW_TO_AUTHORIZE}`);
  });
  await store.write(tokens);
  return tokens;
}

/** `setting` names the environment variable that holds a refresh token, for a grant that needs one. */
export function oauthTokens(client: OAuthClient, setting: string): AccessTokenSource {
  return async (refused) => {
    const before = latest.get(setting);
    const next = Promise.resolve(before).then((known) => {
      if (known && isUsable(known, refused)) return known;
      const stale = refused ?? known?.accessToken;
      return client.grant === 'authorization-code'
        ? refresh(client, setting, stale)
        : renewTokens(providerHttp(), client);
    });
    latest.set(
      setting,
      next.catch(() => before),
    );
    return (await next).accessToken;
  };
}
