import { percentDecoded } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { isSameSecret } from '../../store/ids.ts';

function identityOf({ hostname, port, username, password, pathname }: URL): string {
  return JSON.stringify([hostname.toLowerCase(), port || '5432', username, password, pathname].map(percentDecoded));
}

/** Made from the parts, since a local binding's `connectionString` leaves its password unescaped. */
function addressOf({ host, port, user, password, database }: Hyperdrive): URL {
  const login = [user, password].map(encodeURIComponent).join(':');
  return new URL(`postgres://${login}@${host}:${port}/${encodeURIComponent(database)}?sslmode=disable`);
}

/**
 * The address of the Hyperdrive binding that stands in front of a database, if one does.
 * A binding does not say which database that is, so the secret `RUNNEL_<binding>_URL` does. The password has to match
 * too: the binding brings its own, and would otherwise open the database to every workspace.
 */
export function hyperdriveFor(env: Env, database: URL): URL | undefined {
  const bindings: Record<string, unknown> = { ...env };
  for (const name of Object.keys(bindings).filter((key) => key.startsWith('HYPERDRIVE'))) {
    const origin = URL.parse(String(bindings[`RUNNEL_${name}_URL`]));
    if (origin && isSameSecret(identityOf(database), identityOf(origin)))
      return addressOf(bindings[name] as Hyperdrive);
  }
  return undefined;
}
