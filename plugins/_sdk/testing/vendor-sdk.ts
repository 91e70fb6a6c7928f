import dns from 'node:dns';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, vi } from 'vitest';
import { describeRequest, runAction, TEST_URL, toResponse } from './kit.ts';

/** Lets `use(origin)` point a vendor's SDK at a server on loopback, and gives the requests that arrived. */
async function requestsOf(use, answer) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const { method, headers, url } = request;
    const bytes = await buffer(request);
    const init = { method, headers, body: bytes.length > 0 ? bytes : undefined };
    calls.push(await describeRequest(new Request(new URL(url, TEST_URL), init)));
    const given = await toResponse(answer, calls.at(-1), calls.length);
    response.writeHead(given.status, Object.fromEntries(given.headers)).end(await given.text());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  // Should a new version of an SDK ignore its base URL, it still cannot reach its vendor.
  const lookup = vi.spyOn(dns, 'lookup').mockImplementation((host) => {
    throw new Error(`A test tried to reach ${host}`);
  });
  try {
    await use(`http://127.0.0.1:${server.address().port}`);
    return calls;
  } finally {
    lookup.mockRestore();
    server.close().closeAllConnections();
  }
}

/**
 * Runs an action and the vendor's SDK against the same answers, and expects the same methods, paths, queries,
 * bodies, `Authorization` and other named `headers`. For Node tests. Gives what `runAction` gives.
 */
export async function expectSameAsSdk(action, input, { sdk, headers = [], ignoredFields = [], ...options }) {
  const vendorPath = new URL(action.connection.fields.shape.baseUrl.parse(undefined)).pathname;
  const connection = { baseUrl: TEST_URL + vendorPath, ...options.connection };
  const ours = await runAction(action, input, { ...options, connection });
  const theirs = await requestsOf(sdk, options.answer);
  for (const name of ignoredFields) for (const call of theirs) delete call.body[name];

  const essentials = (call) => ({
    method: call.method,
    path: call.path.replace(/\/$/, ''),
    query: call.query,
    body: call.body,
    headers: Object.fromEntries(['authorization', ...headers].map((name) => [name, call.headers[name]])),
  });
  expect(theirs).not.toEqual([]);
  // Downloads from other hosts are not the SDK's business.
  const { origin } = new URL(connection.baseUrl);
  expect(ours.calls.filter((call) => call.origin === origin).map(essentials)).toEqual(theirs.map(essentials));
  return ours;
}
