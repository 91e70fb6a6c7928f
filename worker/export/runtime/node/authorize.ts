import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../../../plugins/_sdk/index.ts';
import type { AuthorizationCodeClient } from '../../../../plugins/_sdk/oauth-client.ts';
import { beginConsent, finishConsent } from '../../../../plugins/_sdk/oauth-protocol.ts';
import { type Connection, readValues } from '../connection.ts';
import { providerHttp } from '../oauth.ts';

const DEFAULT_PORT = 8976;

/** Listens on this machine until the provider sends the browser back, and gives the refresh token. */
async function askForConsent(name: string, client: AuthorizationCodeClient): Promise<string> {
  const server = createServer().listen(Number(process.env.AUTHORIZE_PORT ?? DEFAULT_PORT), '127.0.0.1');
  await once(server, 'listening');
  try {
    const redirectUri = `http://localhost:${(server.address() as AddressInfo).port}/callback`;
    const { url, consent } = await beginConsent(client, redirectUri);
    const answered = Promise.withResolvers<URLSearchParams>();
    server.on('request', (request, response) => {
      const query = URL.parse(request.url ?? '', redirectUri)?.searchParams;
      if (query?.get('state') !== consent.state) response.writeHead(404).end();
      else response.end('You can close this window, and go back to the terminal.', () => answered.resolve(query));
    });
    console.error(`To connect "${name}", register ${redirectUri} with the provider, and open:\n${url}`);

    const query = await answered.promise;
    const code = query.get('code');
    if (!code) throw new Error(`The provider gave no access: ${query.get('error') ?? 'it sent back no code'}`);
    const { refreshToken } = await finishConsent(providerHttp(), client, consent, code);
    if (!refreshToken) throw new Error('The provider gave no refresh token. It may want the scope offline_access');
    return refreshToken;
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

/** Prints a line for .env for each connection that needs a refresh token and has none. They are given by its setting. */
export async function authorize(connections: Record<string, Connection>): Promise<void> {
  for (const [setting, connection] of Object.entries(connections)) {
    try {
      const { name, definition } = connection;
      const client = definition?.oauth?.(readValues(connection, definition));
      if (client?.grant !== 'authorization-code') console.error(`"${name}" needs no consent`);
      else if (process.env[setting]) console.error(`${setting} is set. Empty it to connect "${name}" again`);
      else console.log(`${setting}=${await askForConsent(name, client)}`);
    } catch (error) {
      console.error(messageOf(error));
      process.exitCode = 1;
    }
  }
}
