import { createExecutionContext, waitOnExecutionContext } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, onTestFinished, test, vi } from 'vitest';
import worker from '../../index.ts';
import { makeKey, makeWorkspace } from '../../testing/accounts.ts';
import { adminKey, api, connect, create, finish, ORIGIN, ok, publish, save, send } from '../../testing/app.ts';
import { set, webhook, workflow } from '../../testing/documents.ts';
import { limits } from '../../workflow/limits.ts';
import { deliver, echo, githubHeaders, hmac, JSON_TYPE, logWith, publishSigned } from '../testing/hooks.ts';

async function deliverWith(bindings, id) {
  const context = createExecutionContext();
  const response = await worker.fetch(new Request(`${ORIGIN}/hooks/${id}/hook`), bindings, context);
  await waitOnExecutionContext(context);
  return response;
}

/** With the clock stopped, a whole burst falls into one second on any machine. */
function stopClock() {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now());
  onTestFinished(() => clock.mockRestore());
  return clock;
}

test('a webhook needs a key of its own workspace unless it says otherwise', async () => {
  const id = await publish(echo({ auth: undefined }));
  const foreign = await makeKey('write', await makeWorkspace());
  for (const headers of [{}, foreign.headers]) expect((await deliver(id, '', headers)).status).toBe(401);
  const { json } = await send(`/hooks/${id}/hook?a=1&a=2`, {
    method: 'PUT',
    headers: { ...adminKey, ...JSON_TYPE },
    body: '{"n":1}',
  });
  expect(json).toMatchObject({ method: 'PUT', query: { a: ['1', '2'] }, body: { n: 1 } });
});

test('credentials in headers reach neither the run nor the log', async () => {
  const id = await publishSigned({ auth: 'token', header: 'X-Door' }, ['hidden-1']);
  const names = ['x-door', 'authorization', 'cookie', 'x-api-key', 'x-gitlab-token', 'cf-access-jwt-assertion'];
  const harmless = { 'x-event-key': 'push', 'x-author': 'a', 'idempotency-key': 'k' };
  const { json } = await deliver(id, '', {
    ...Object.fromEntries(names.map((name) => [name, 'hidden-1'])),
    ...harmless,
  });
  await deliver(id, '', { 'x-door': 'hidden-2' });
  expect(json.headers).toMatchObject(harmless);
  expect(JSON.stringify([json, await logWith(2, id)])).not.toContain('hidden');
});

test('Linear is acknowledged with 200, as it sends again after anything else', async () => {
  const id = await publishSigned({ auth: 'linear', respond: 'ack' });
  const body = JSON.stringify({ webhookTimestamp: Date.now() });
  const answer = await deliver(id, body, { ...JSON_TYPE, 'linear-signature': hmac('secret', body) });
  expect([answer.status, answer.json]).toEqual([200, { runId: answer.headers.get('runnel-run-id') }]);
});

test('only a published webhook node has an address', async () => {
  const published = await publish(workflow({ hook: webhook(), a: set(1) }, 'hook -> a'));
  for (const path of [`${await create(echo())}/hook`, `${published}/a`, 'none/hook'])
    expect((await send(`/hooks/${path}`)).status).toBe(404);
});

test('each switch refuses with 503 at once, and a publish takes effect at once', async () => {
  const id = await publish(echo());
  for (const path of [`/workflows/${id}`, `/workflows/${id}/triggers/hook`]) {
    await ok('PATCH', path, { enabled: false });
    const { status, headers, json } = await deliver(id);
    expect([status, headers.get('retry-after')]).toEqual([503, '60']);
    expect(json.error.message).toMatch(/switched off/);
    await ok('PATCH', path, { enabled: true });
    expect((await deliver(id)).status).toBe(200);
  }
  expect((await deliverWith({ ...env, RUNNEL_TRIGGERS_OFF: 'true' }, id)).status).toBe(503);
  await save(id, echo({ respond: 'ack' }));
  await ok('POST', `/workflows/${id}/publish`);
  expect((await deliver(id)).status).toBe(202);
});

test('the checks come in order: switch, size, rate, signature', async () => {
  const id = await publishSigned({ auth: 'github' });
  const huge = new Uint8Array(limits.valueBytes + 1);
  const sendHuge = () => deliver(id, huge, { 'content-length': String(huge.length) });
  const clock = stopClock();
  const statuses = [];
  for (let count = 0; count <= limits.deliveriesPerSecond; count++) statuses.push((await deliver(id)).status);
  expect(statuses).toEqual([...Array(limits.deliveriesPerSecond).fill(401), 429]);
  const limited = await deliver(id, '{}', githubHeaders('{}'));
  expect([limited.status, limited.headers.get('retry-after')]).toEqual([429, '1']);
  expect((await sendHuge()).json.error).toMatchObject({ code: 'too_large', message: expect.stringContaining('10 MB') });
  await ok('PATCH', `/workflows/${id}`, { enabled: false });
  expect((await sendHuge()).status).toBe(503);

  await ok('PATCH', `/workflows/${id}`, { enabled: true });
  clock.mockRestore();
  await expect.poll(async () => (await deliver(id, '{}', githubHeaders('{}'))).status).toBe(200);
  const log = await logWith(limits.refusalsPerTrigger + 1, id);
  expect(log.filter(({ outcome }) => outcome === 'refused')).toHaveLength(limits.refusalsPerTrigger);
});

test('deliveries that other locations took count towards the rate', async () => {
  const id = await publish(echo({ auth: 'api-key' }));
  stopClock();
  await env.METERS.getByName(`${id}/hook`).add(limits.deliveriesPerSecond);
  const statuses = [];
  for (let count = 0; count < 11; count++) statuses.push((await deliverWith(env, id)).status);
  expect(statuses).toEqual([...Array(10).fill(401), 429]);
});

test('a repeated id gets the first answer, and equal bodies without one are two events', async () => {
  const id = await publish(echo({ respond: 'ack', idHeader: 'X-Event-Id' }));
  const twins = await Promise.all([1, 2, 3].map(() => deliver(id, '', { 'idempotency-key': 'k' })));
  const others = [];
  for (const headers of [{ 'x-event-id': 'e' }, { 'x-event-id': 'e' }, {}, {}])
    others.push(await deliver(id, '', headers));
  const runIds = [...twins, ...others].map(({ json }) => json.runId);
  expect(runIds.map((runId) => runIds.indexOf(runId))).toEqual([0, 0, 0, 3, 3, 5, 6]);
  const outcomes = (await logWith(7, id)).map(({ outcome }) => outcome).sort();
  expect(outcomes).toEqual([...Array(4).fill('accepted'), ...Array(3).fill('duplicate')]);
});

test('a redelivery gets the first result, even if it would be refused now', async () => {
  const id = await publishSigned({ auth: 'github' });
  const again = (body) => deliver(id, body, githubHeaders(body, { id: 'one' }));
  const first = await again('{"n":1}');
  for (const body of ['{"n":2}', '{"n":']) expect((await again(body)).json).toEqual(first.json);
  expect(first.json.headers).not.toHaveProperty('x-hub-signature-256');
});

test('a handshake is verified and answered before the first publish, and an event is not', async () => {
  const id = await create(
    echo({ auth: 'github' }, { connection: await connect('webhook-secret', { secrets: 'secret' }) }),
  );
  const statusOf = async (options) => (await deliver(id, '{}', githubHeaders('{}', options))).status;
  expect(await statusOf({ event: 'ping' })).toBe(200);
  expect(await statusOf({ event: 'ping', secret: 'wrong' })).toBe(401);
  expect(await statusOf({ event: 'push' })).toBe(404);
  expect((await logWith(3, id)).map(({ outcome }) => outcome).sort()).toEqual(['handshake', 'refused', 'refused']);
});

test('a scheme cannot be published without what it needs, and a lost connection is not blamed on the sender', async () => {
  const fieldsOf = async (config) => (await ok('POST', '/validate', echo(config))).issues.map(({ field }) => field);
  expect(await fieldsOf({ auth: 'stripe' })).toEqual(['connection']);
  expect(await fieldsOf({ auth: 'jwt' })).toEqual(['jwksUrl', 'issuer', 'audience']);
  expect(await fieldsOf({ auth: 'gitlub' })).toEqual(['auth']);
  expect(await fieldsOf({ cors: ['https://a.test/page'], wait: '1h', schema: { type: 'text' } })).toEqual([
    'wait',
    'cors',
    'schema',
  ]);
  const { status, json } = await deliver(await publish(echo({ auth: 'stripe' }, { connection: 'gone' })));
  expect([status, json.error.message]).toEqual([503, expect.stringContaining('"gone"')]);
});

test('a schema refuses a wrong payload by field', async () => {
  const item = { type: 'object', properties: { sku: { type: 'string' }, 'a/b é': { enum: [1] } }, required: ['sku'] };
  const properties = {
    total: { type: 'number', minimum: 0 },
    items: { type: 'array', items: item },
    name: { type: ['string', 'null'] },
  };
  const id = await publish(
    echo({
      schema: {
        properties,
        required: ['total', 'constructor'],
        additionalProperties: false,
        patternProperties: { '^con': true },
      },
    }),
  );
  const { status, json } = await deliver(id, '{"total":"5","items":[{"sku":"a"},{"a/b é":2}],"name":1,"extra":1}');
  expect(status).toBe(422);
  expect(json.error.issues).toEqual([
    { field: 'constructor', message: '"constructor" is required' },
    { field: 'total', message: '"total" must be number, not string' },
    { field: 'items[1].sku', message: '"items[1].sku" is required' },
    { field: 'items[1]["a/b é"]', message: expect.stringContaining('[1]') },
    { field: 'name', message: '"name" must be string or null, not number' },
    { field: 'extra', message: '"extra" is not allowed' },
  ]);
  expect((await deliver(id, '{"total":5,"constructor":0}')).json.body).toEqual({ total: 5, constructor: 0 });
});

test("no body can stall a schema's patterns", async () => {
  const words = '^(\\w+\\s?)*$';
  const properties = { name: { pattern: words }, site: { format: 'url' }, code: { pattern: '^(a+)+\\1$' } };
  const id = await publish(echo({ schema: { properties, patternProperties: { [words]: { type: 'string' } } } }));
  const send = async (body) => (await deliver(id, JSON.stringify(body))).json;
  const hostile = `${'a'.repeat(200)}!`;
  const { error } = await send({ name: hostile, site: `http://${hostile}`, [hostile]: 1 });
  expect(error.issues.map(({ field }) => field)).toEqual(['name', 'site']);
  expect((await send({ code: hostile })).error.message).toMatch(/cannot be checked.*The pattern .* was stopped/);
  const good = { name: 'Ada L', site: 'https://example.com/a', code: 'aa' };
  expect((await send(good)).body).toEqual(good);
});

test('CORS is opt-in, and a preflight starts no run', async () => {
  const [closed, open] = [await publish(echo()), await publish(echo({ cors: 'https://a.test, https://b.test' }))];
  const preflight = (id, origin) =>
    deliver(
      id,
      null,
      { origin, 'access-control-request-method': 'PUT', 'access-control-request-headers': 'x-a' },
      'OPTIONS',
    );
  const allowed = await preflight(open, 'https://b.test');
  expect(allowed.status).toBe(204);
  expect(Object.fromEntries(allowed.headers)).toMatchObject({
    'access-control-allow-origin': 'https://b.test',
    'access-control-allow-methods': 'PUT',
    'access-control-allow-headers': 'x-a',
  });
  for (const id of [closed, open]) expect((await preflight(id, 'https://c.test')).status).toBe(403);
  const originOf = async (id, body) =>
    (await deliver(id, body, { ...JSON_TYPE, origin: 'https://a.test' })).headers.get('access-control-allow-origin');
  expect([await originOf(closed, '{}'), await originOf(open, '{}'), await originOf(open, '{')]).toEqual([
    null,
    'https://a.test',
    'https://a.test',
  ]);
  expect((await logWith(3, open)).filter(({ runId }) => runId)).toHaveLength(1);
});

test('HEAD starts a run like any method, and gets no body', async () => {
  const { status, text, headers } = await deliver(await publish(echo()), null, {}, 'HEAD');
  expect([status, text]).toEqual([200, '']);
  expect((await api('GET', `/runs/${headers.get('runnel-run-id')}`)).json.output).toMatchObject({
    method: 'HEAD',
    body: null,
  });
});

test('a webhook answers under its address, and the log and a redelivery keep the path', async () => {
  const id = await publish(echo());
  const pathOf = async (rest) => (await send(`/hooks/${id}/hook${rest}`, { method: 'POST' })).json.path;
  expect(await pathOf('/orders/a%20%C3%A9%2Fb/%zz/?n=1')).toBe('/orders/a é%2Fb/%zz/');
  const [entry] = await logWith(1, id);
  expect(entry.request).toMatchObject({ path: '/orders/a%20%C3%A9%2Fb/%zz/', query: '?n=1' });
  const { runId } = await ok('POST', `/deliveries/${entry.id}/redeliver`);
  expect((await finish({ id: runId })).output.path).toBe('/orders/a é%2Fb/%zz/');
  expect([await pathOf(''), await pathOf('/')]).toEqual(['/', '/']);
  expect((await send(`/hooks/${id}/hooks`, { method: 'POST' })).status).toBe(404);
});

test('a sender that has no scheme of its own is checked as the trigger describes', async () => {
  const id = await publishSigned({
    auth: 'hmac',
    signatureHeader: 'X-Mac',
    hash: 'sha512',
    signedText: '{X-Id}:{body}',
  });
  const headers = { ...JSON_TYPE, 'x-id': '7', 'x-mac': hmac('secret', '7:[1]', 'sha512') };
  expect((await deliver(id, '[1]', headers)).json.body).toEqual([1]);
  expect((await deliver(id, '[1]', { ...headers, 'x-id': '8' })).status).toBe(401);
  await expect(publishSigned({ auth: 'hmac', timestampHeader: 'X-Time' })).rejects.toThrow('proves nothing');
});
