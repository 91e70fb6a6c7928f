import type { Sql } from 'postgres';
import { ActionError, BodyError, type ConnectionContext, messageOf, percentDecoded } from '../_sdk/index.ts';
import { isServerError, toActionError } from './errors.ts';
import { types } from './types.ts';

export const SSL_MODES = new Map<string, 'prefer' | 'require' | 'verify-full' | false>([
  ['disable', false],
  ['allow', 'prefer'],
  ['prefer', 'prefer'],
  ['require', 'require'],
  ['verify-ca', 'verify-full'],
  ['verify-full', 'verify-full'],
]);

const CONNECT_SECONDS = 10;
/** How long a connection gets to finish a cancel and say goodbye, before it is cut. */
const CLOSE_SECONDS = 2;

async function connect(address: URL): Promise<Sql> {
  const { default: postgres } = await import('postgres');
  const options = address.searchParams.get('options');
  // The driver gets parts and never the URL, so the host that was checked is the host that it calls.
  return postgres({
    host: address.hostname,
    port: Number(address.port || 5432),
    user: percentDecoded(address.username),
    pass: percentDecoded(address.password),
    database: percentDecoded(address.pathname.slice(1)),
    ssl: SSL_MODES.get(address.searchParams.get('sslmode') ?? 'prefer') ?? false,
    connection: { application_name: 'Runnel', DateStyle: 'ISO', ...(options && { options }) },
    connect_timeout: CONNECT_SECONDS,
    max: 1,
    // A named statement does not survive a pooler that shares connections.
    prepare: false,
    onnotice: () => {},
    types,
  });
}

/** Opens one connection for `work`, and closes it however that ends. */
export async function withDatabase<Result>(
  { connection, admitSocket, signal }: ConnectionContext<{ url: string }>,
  work: (sql: Sql) => Promise<Result>,
): Promise<Result> {
  const address = new URL(connection.url);
  const sql = await connect((await admitSocket?.(address)) ?? address);
  const close = () => sql.end({ timeout: CLOSE_SECONDS });
  signal.addEventListener('abort', close);
  try {
    signal.throwIfAborted();
    return await work(sql);
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof ActionError || error instanceof BodyError || isServerError(error)) throw toActionError(error);
    throw new ActionError(`The connection to PostgreSQL at ${address.host} failed: ${messageOf(error)}`, {
      retry: true,
    });
  } finally {
    signal.removeEventListener('abort', close);
    await close();
  }
}
