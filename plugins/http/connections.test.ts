import { describe, expect, test } from 'vitest';
import { adminKey, connect, ok, run, send, stepsOf } from '../../worker/testing/app.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { fakeService } from '../../worker/testing/service.ts';

const SECRET = 'canary/7f3a+91bc&55de';
const PAIR = btoa(`ann:${SECRET}`);
const holdsSecret = (value) =>
  /canary|7f3a/.test(JSON.stringify(value)) || JSON.stringify(value).includes(PAIR.slice(8, 24));

const call = (connection, config) => run(workflow({ a: node('http/request', config, { connection }) }, 'start -> a'));
const seen = ({ url, headers }) => ({ url: url.href, headers });

describe.each([
  ['http-bearer', { token: SECRET }, { headers: { authorization: `Bearer ${SECRET}` } }],
  ['http-basic', { username: 'ann', password: SECRET }, { headers: { authorization: `Basic ${PAIR}` } }],
  ['http-header', { name: 'X-Key', value: SECRET }, { headers: { 'x-key': SECRET } }],
  ['http-query', { name: 'key', value: SECRET }, { url: { search: `?a=1&key=${encodeURIComponent(SECRET)}` } }],
  [
    'http-multiple',
    { headers: [`X-Key: Token ${SECRET}`], query: [`key=2${SECRET}`] },
    { headers: { 'x-key': `Token ${SECRET}` }, url: { search: `?a=1&key=2${encodeURIComponent(SECRET)}` } },
  ],
])('%s', (type, values, sent) => {
  async function setUp(answer) {
    const home = fakeService(answer);
    return { home, connection: await connect(type, { baseUrl: `${home.url}/v1`, ...values }) };
  }

  test('is sent under its base URL, and masked in an answer, an error and a test that echo it', async () => {
    const { home, connection } = await setUp((request) =>
      Response.json(seen(request), { status: request.url.search.includes('a=1') ? 200 : 401 }),
    );
    const runs = [await call(connection, { url: '/things?a=1' }), await call(connection, { url: home.url })];
    expect(home.calls[0].url.pathname).toBe('/v1/things');
    expect(home.calls[0]).toMatchObject(sent);
    expect(runs.map(({ status }) => status)).toEqual(['succeeded', 'failed']);

    for (const shown of [
      ...runs,
      ...(await Promise.all(runs.map(stepsOf))),
      await ok('POST', `/connections/${connection}/test`),
    ]) {
      expect(JSON.stringify(shown)).toContain('[secret]');
      expect(holdsSecret(shown)).toBe(false);
    }
  });

  test('is masked in a file that echoes it', async () => {
    const { connection } = await setUp(
      (request) =>
        new Response(JSON.stringify(seen(request)), { headers: { 'content-type': 'application/octet-stream' } }),
    );
    const { output } = await call(connection, { url: 'echo' });
    const { text } = await send(`/api/files/${output.a.body.fileId}`, { headers: adminKey });
    expect([text.includes('[secret]'), holdsSecret(text)]).toEqual([true, false]);
  });

  test('goes to no other origin: not directly, not by a redirect that repeats the query, and not back again', async () => {
    const other = fakeService(() => Response.redirect(`${home.url}/back`, 307));
    const { home, connection } = await setUp(({ url }) =>
      url.pathname === '/back' ? {} : Response.redirect(other.url + url.search, 307),
    );
    expect((await call(connection, { url: 'away?a=1', headers: { cookie: 'canary' } })).status).toBe('succeeded');
    const direct = await call(connection, { url: other.url });

    expect(other.calls.map(({ url }) => url.search)).toEqual(['?a=1', '']);
    expect(home.calls.map((request) => holdsSecret(seen(request)))).toEqual([true, false, false]);
    expect(holdsSecret(other.calls.map(seen))).toBe(false);
    expect((await stepsOf(direct)).a.logs).toEqual([expect.stringMatching(/credential is not sent to/)]);
  });
});

test('a redirect with the secret in its path is not followed', async () => {
  const other = fakeService();
  const home = fakeService(() => Response.redirect(`${other.url}/${encodeURIComponent(SECRET)}`, 302));
  const { error } = await call(await connect('http-bearer', { baseUrl: home.url, token: SECRET }), { url: home.url });
  expect([error.message, other.calls]).toEqual([expect.stringMatching(/would take the credential there/), []]);
});

test('broken JSON that echoes the secret gives none of it away', async () => {
  const home = fakeService(
    () => new Response(`{"seen": ${SECRET}}`, { headers: { 'content-type': 'application/json' } }),
  );
  const { error } = await call(await connect('http-bearer', { baseUrl: home.url, token: SECRET }), { url: home.url });
  expect([error.message, holdsSecret(error)]).toEqual([expect.stringMatching(/JSON is not valid/), false]);
});

test('basic auth without a user sends the key as the user', async () => {
  const home = fakeService();
  await call(await connect('http-basic', { baseUrl: home.url, password: 'sk_key' }), { url: home.url });
  expect(home.calls[0].headers.authorization).toBe(`Basic ${btoa('sk_key:')}`);
});

test("a service's connection is sent to that service alone, and masked", async () => {
  const other = fakeService();
  const home = fakeService((request, count) => (count === 1 ? seen(request) : Response.redirect(other.url)));
  const connection = await connect('github', { baseUrl: `${home.url}/v3`, apiKey: SECRET });
  const first = await call(connection, { url: 'meta', headers: { Accept: 'application/vnd.github.diff' } });
  expect(home.calls[0]).toMatchObject({
    url: { pathname: '/v3/meta' },
    headers: { authorization: `Bearer ${SECRET}`, accept: 'application/vnd.github.diff' },
  });
  await call(connection, { url: 'away' });
  const direct = await stepsOf(await call(connection, { url: other.url }));
  expect([first.status, other.calls.length]).toEqual(['succeeded', 2]);
  expect(holdsSecret([first, other.calls.map(seen)])).toBe(false);
  expect(direct.a.logs).toEqual([expect.stringContaining('its credential is not sent')]);
});

test('a connection that has no base URL is refused', async () => {
  const connection = await connect('webhook-secret', { secrets: [SECRET] });
  expect((await call(connection, { url: fakeService().url })).error.message).toMatch('needs one that has a base URL');
});
