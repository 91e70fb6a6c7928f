import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** A service on loopback that records its calls. `answer(call, count)` may give `{ status, headers, body }`, or a promise of that. */
export async function startReceiver(answer = () => ({})) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const bytes = await buffer(request).catch(() => undefined);
    if (!bytes) return;
    const { url, method, headers } = request;
    const text = bytes.toString();
    const call = {
      url,
      method,
      headers,
      bytes,
      text,
      json: text && headers['content-type']?.includes('json') ? JSON.parse(text) : undefined,
    };
    calls.push(call);
    const reply = (await answer(call, calls.length)) ?? {};
    response.writeHead(reply.status ?? 200, { 'content-type': 'application/json', ...reply.headers });
    response.end(reply.body instanceof Uint8Array ? reply.body : JSON.stringify(reply.body ?? { ok: true }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, calls, stop: () => server.close().closeAllConnections() };
}
