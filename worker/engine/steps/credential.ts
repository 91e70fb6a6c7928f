import type { ConnectionType, Credential } from '../../../plugins/_sdk/index.ts';
import type { CallableConnection } from '../oauth/access-tokens.ts';
import type { Masker } from './masker.ts';

/** What `createHttp` needs of a connection. The masker learns its secrets, and each access token as it is handed out. */
export function credentialOf(
  type: ConnectionType<unknown>,
  { settings, secrets, accessToken }: Pick<CallableConnection, 'settings' | 'secrets' | 'accessToken'>,
  masker: Masker,
): Credential {
  const values = { ...settings, ...secrets };
  masker.add([secrets, type.derivedSecrets?.(values)]);
  if (!accessToken) return { type, values };

  const masked = new Set<string>();
  return {
    type,
    values,
    async accessToken(refused) {
      const token = await accessToken(refused);
      if (!masked.has(token)) masker.add(token);
      masked.add(token);
      return token;
    },
  };
}
