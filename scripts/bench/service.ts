import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** An outside service on loopback, which gives every request the same JSON. */
export async function startService({ delayMs = 0, json = '{"ok":true}' } = {}) {
  const body = Buffer.from(json);
  const server = createServer((_, response) => {
    const answer = () => response.setHeader('content-type', 'application/json').end(body);
    if (delayMs > 0) setTimeout(answer, delayMs);
    else answer();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    stop: () => server.close().closeAllConnections(),
  };
}
