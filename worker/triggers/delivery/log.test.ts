import { env } from 'cloudflare:workers';
import { Buffer } from 'node:buffer';
import { expect, test } from 'vitest';
import { makeKey, makeWorkspace } from '../../testing/accounts.ts';
import { adminKey, api, connect, create, finish, ok, publish, save, send } from '../../testing/app.ts';
import { limits } from '../../workflow/limits.ts';
import { bytesOfFile, deliver, echo, githubHeaders, logOf, logWith, publishSigned } from '../testing/hooks.ts';
import { ROW_BYTES } from '../webhook/record.ts';
import { clearExpiredDeliveries, objectKeyOf } from './objects.ts';

const LARGE = JSON.stringify({ text: 'é'.repeat(ROW_BYTES) });
const redeliver = ({ id }) => ok('POST', `/deliveries/${id}/redeliver`);
const bodyOfRun = async ({ runId }) => (await finish({ id: runId })).output.body;

test('a refused delivery is logged with its reason, and runs from the log once the cause is mended', async () => {
  const id = await publishSigned({ auth: 'github' }, ['mistyped']);
  const headers = githubHeaders('{"n":1}');
  await deliver(id, '{"n":1}', headers);
  const [refused] = await logWith(1, id);
  expect(refused).toMatchObject({
    outcome: 'refused',
    status: 401,
    reason: expect.stringMatching(/signature/),
    canRedeliver: true,
  });
  expect(await redeliver(refused)).toMatchObject({ outcome: 'refused', runId: null });

  await save(id, echo({ auth: 'github' }, { connection: await connect('webhook-secret', { secrets: ['secret'] }) }));
  await ok('POST', `/workflows/${id}/publish`);
  const again = await redeliver(refused);
  expect(await bodyOfRun(again)).toEqual({ n: 1 });
  expect((await deliver(id, '{"n":1}', headers)).headers.get('runnel-run-id')).toBe(again.runId);
});

test('an accepted delivery is redelivered as a new run, without its key', async () => {
  const id = await publish(echo({ auth: 'api-key' }));
  await deliver(id, LARGE, { ...adminKey, 'content-type': 'application/json', 'idempotency-key': 'k' });
  const [accepted] = await logWith(1, id);
  expect(accepted).toMatchObject({ outcome: 'accepted', request: { method: 'POST', size: Buffer.byteLength(LARGE) } });
  const again = await redeliver(accepted);
  expect(again.runId).not.toBe(accepted.runId);
  expect(await bodyOfRun(again)).toEqual(JSON.parse(LARGE));
});

test('what came while a workflow was off can be delivered later, but a large body from a stranger is not kept', async () => {
  const id = await publishSigned({ auth: 'github' });
  await ok('PATCH', `/workflows/${id}`, { enabled: false });
  await deliver(id, '[1]', { ...githubHeaders('[1]'), 'content-length': '3' });
  await logWith(1, id);
  await ok('PATCH', `/workflows/${id}`, { enabled: true });
  await deliver(id, LARGE);
  const [whileOff, unsigned] = await logWith(2, id);
  expect(await bodyOfRun(await redeliver(whileOff))).toEqual([1]);
  expect(unsigned.canRedeliver).toBe(false);
  expect((await api('POST', `/deliveries/${unsigned.id}/redeliver`)).status).toBe(409);
});

test('listening captures one sample for a draft, files and all, and starts no run', async () => {
  const id = await create(echo({ schema: { required: ['absent'] } }));
  await ok('PATCH', `/workflows/${id}/triggers/hook`, { listening: true });
  const form = new FormData();
  form.append('upload', new File(['abc'], 'a.txt'));
  expect((await deliver(id, form, {})).json.captured).toBe(true);
  const [captured] = await logOf(id);
  const { output } = await ok('GET', `/deliveries/${captured.id}/sample`);
  expect(new TextDecoder().decode(await bytesOfFile(output.body.upload))).toBe('abc');
  expect((await deliver(id)).status).toBe(404);
  expect((await ok('GET', `/runs?workflow=${id}`)).items).toEqual([]);
});

test('the relay gives every accepted delivery once, byte for byte, in pages', async () => {
  const [id, other] = [await publish(echo({ respond: 'ack' })), await publish(echo())];
  let { cursor } = await ok('GET', '/deliveries?cursor=now');
  const bodies = [...Array.from({ length: 11 }, (_, n) => `\ufeff{ "n":${n} }\r\n`), LARGE];
  await Promise.all([...bodies.map((body) => deliver(id, body)), deliver(id, '{'), deliver(other)]);

  const seen = [];
  while (seen.length < bodies.length) {
    const page = await ok('GET', `/deliveries?workflow=${id}&limit=5&wait=20&cursor=${cursor}`);
    for (const item of page.items) {
      const bytes =
        item.body === null ? (await api('GET', `/deliveries/${item.id}/body`)).bytes : Buffer.from(item.body, 'base64');
      seen.push(Buffer.from(bytes).toString());
    }
    cursor = page.cursor;
  }
  expect(seen.toSorted()).toEqual(bodies.toSorted());
  expect(await ok('GET', `/deliveries?workflow=${id}&cursor=${cursor}`)).toMatchObject({ items: [], next: null });
  expect((await ok('GET', `/deliveries?workflow=${id}`)).items).toHaveLength(bodies.length);
  for (const [bad, status] of [
    ['1.1', 409],
    ['x', 400],
  ])
    expect((await api('GET', `/deliveries?cursor=${bad}`)).status).toBe(status);
});

test('only a key that may write can vouch for a relayed delivery', async () => {
  const id = await publishSigned({ auth: 'stripe' });
  const statusWith = async (scope) =>
    (await deliver(id, '', { 'runnel-relay-key': (await makeKey(scope)).key })).status;
  expect([await statusWith('trigger'), await statusWith('write')]).toEqual([401, 200]);
});

test("another workspace sees nothing of a trigger's deliveries", async () => {
  const id = await publish(echo());
  await deliver(id);
  const [entry] = await logWith(1, id);
  const { headers } = await makeWorkspace();
  for (const [method, path] of [
    ['GET', `/workflows/${id}/triggers/hook/deliveries`],
    ['PATCH', `/workflows/${id}/triggers/hook`],
    ['GET', `/deliveries/${entry.id}/body`],
    ['GET', `/deliveries/${entry.id}/sample`],
    ['POST', `/deliveries/${entry.id}/redeliver`],
  ]) {
    expect((await api(method, path, undefined, headers)).status, path).toBe(404);
  }
  expect((await ok('GET', '/deliveries', undefined, headers)).items).toEqual([]);
  expect((await send('/api/deliveries')).status).toBe(401);
});

test('entries and their bodies are cleared when they expire, and no sooner', async () => {
  const id = await publish(echo());
  await deliver(id, LARGE);
  const [entry] = await logWith(1, id);
  const receivedAt = Date.parse(entry.receivedAt);
  const leftAfter = async (time) => {
    await clearExpiredDeliveries(env, time);
    return [
      (await logOf(id)).length,
      (await env.FILES.head(objectKeyOf({ id: entry.id, receivedAt }, 'body'))) !== null,
    ];
  };
  expect(await leftAfter(receivedAt + limits.deliveryLogMs)).toEqual([1, true]);
  expect(await leftAfter(Date.now() + limits.deliveryLogMs + 1)).toEqual([0, false]);
});
