import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { sign as signAsGitHub } from '@octokit/webhooks-methods';
import Stripe from 'stripe';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { node, post, webhook, workflow } from '../worker/testing/documents.ts';
import { forwardDeliveries } from './serve/relay.ts';
import { startInstance } from './testing/instance.ts';
import { startReceiver } from './testing/receiver.ts';

// What only the real process can show: sockets, kills, and the relay's client.

const MB = 1024 * 1024;
const JSON_TYPE = { 'content-type': 'application/json' };

let app: Awaited<ReturnType<typeof startInstance>>;
beforeAll(async () => {
  app = await startInstance();
}, 300_000);
afterAll(() => app.stop());

const addressOf = (id) => `${app.url}/hooks/${id}/hook`;
const deliver = (id, body, headers = JSON_TYPE) => fetch(addressOf(id), { method: 'POST', body, headers });

async function receiver(answer) {
  const started = await startReceiver(answer);
  onTestFinished(started.stop);
  return started;
}

async function publishSigned(auth, secret) {
  const name = `secret-${crypto.randomUUID()}`;
  await app.api('POST', '/connections', { name, type: 'webhook-secret', values: { secrets: [secret] } });
  return app.publish(workflow({ hook: webhook({ auth }, { connection: name }) }, '', { output: '{{ trigger.body }}' }));
}

/** Resolves once the relay is open, with the answers that it has had so far. */
async function relay(options) {
  const [answers, stop, open] = [[], new AbortController(), Promise.withResolvers()];
  const onForwarded = (_, answer) => answers.push(answer);
  const ended = forwardDeliveries({
    from: app.url,
    key: app.key,
    signal: stop.signal,
    onCursor: open.resolve,
    onForwarded,
    ...options,
  });
  onTestFinished(() => {
    stop.abort();
    return ended;
  });
  await Promise.race([open.promise, ended]);
  return answers;
}

test('the relay forwards byte for byte, and waits for a side that is busy', async () => {
  const local = await receiver((_, count) => ({ status: count === 1 ? 503 : 200 }));
  const id = await app.publish(workflow({ hook: webhook() }));
  const answers = await relay({ workflow: id, to: local.url });
  const sent = [
    [Buffer.from('\ufeffcafé\r\n', 'utf16le'), { 'content-type': 'text/plain', 'x-signature': 'abc' }],
    [gzipSync('text'), { 'content-type': 'text/plain', 'content-encoding': 'gzip' }],
    [Buffer.alloc(2 * MB, '\xff\0', 'latin1'), { 'content-type': 'application/octet-stream' }],
  ];
  for (const [body, headers] of sent) {
    await fetch(`${addressOf(id)}?a=1%202`, {
      method: 'PUT',
      body,
      headers: { ...headers, authorization: 'Bearer x' },
    });
  }
  await expect.poll(() => answers.length).toBe(3);
  for (const [index, call] of local.calls.slice(1).entries()) {
    expect(call).toMatchObject({ method: 'PUT', url: `/hooks/${id}/hook?a=1%202`, headers: sent[index][1] });
    expect([call.bytes.equals(sent[index][0]), call.headers.authorization]).toEqual([true, undefined]);
  }
});

test("a relayed delivery passes its signature check again, or is vouched for by the other side's key", async () => {
  const body = '{ "id":"evt_1", "price":"€" }';
  const signers = {
    stripe: () => ({
      'stripe-signature': Stripe.webhooks.generateTestHeaderString({ payload: body, secret: 'shared' }),
    }),
    github: async () => ({ 'x-hub-signature-256': await signAsGitHub('shared', body) }),
    token: () => ({ authorization: 'Bearer shared' }),
  };
  for (const [auth, sign] of Object.entries(signers)) {
    const [deployed, local] = [await publishSigned(auth, 'shared'), await publishSigned(auth, 'shared')];
    const answers = await relay({
      workflow: deployed,
      to: addressOf(local),
      toKey: auth === 'token' ? app.key : undefined,
    });
    expect((await deliver(deployed, body, { ...JSON_TYPE, ...(await sign()) })).status).toBe(200);
    await expect.poll(() => answers, auth).toEqual([{ status: 200, text: '{"id":"evt_1","price":"€"}' }]);
  }
});

test('the relay refuses a wrong key, and a circle', async () => {
  const options = { from: app.url, key: 'wrong', to: 'http://127.0.0.1:1', signal: new AbortController().signal };
  await expect(forwardDeliveries(options)).rejects.toThrow('401: The API key is not valid');
  await expect(forwardDeliveries({ ...options, to: app.url })).rejects.toThrow('where it came from');
});

test('kills leave no gap in the relay, and no subscriber without its message or with two', {
  timeout: 300_000,
}, async () => {
  const SUBSCRIBERS = 12;
  const [local, service] = [await receiver(), await receiver()];
  const id = await app.publish(workflow({ hook: webhook({ respond: 'ack' }) }));
  const triggers = Array.from({ length: SUBSCRIBERS }, (_, index) => `t${index}`);
  const nodes = {
    ...Object.fromEntries(triggers.map((name) => [name, node('trigger/topic', { topic: 'kills' })])),
    a: post(service.url, { run: '{{ run.id }}' }, { retry: { attempts: 10, delay: '10ms' } }),
  };
  const subscriber = await app.publish(workflow(nodes, triggers.map((name) => `${name} -> a`).join(',')));
  await relay({ workflow: id, to: local.url });

  const acknowledged = [];
  for (const life of [1, 2]) {
    const numbers = Array.from({ length: 8 }, (_, index) => life * 100 + index);
    const send = async (number) => (await deliver(id, `[${number}]`)).ok && acknowledged.push(number);
    await app.api('POST', '/topics/kills', life);
    // The first answer brings the kill, while the other deliveries and the fan-out are under way.
    const sends = numbers.map((number) => send(number).catch(() => false));
    await Promise.race(sends);
    await app.kill();
    await Promise.all(sends);
    await app.boot();
  }

  expect(acknowledged.length).toBeGreaterThanOrEqual(2);
  const relayed = () => local.calls.map(({ json }) => json[0]);
  await expect.poll(relayed).toEqual(expect.arrayContaining(acknowledged));
  expect(new Set(relayed()).size).toBe(relayed().length);
  const statuses = async () => (await app.api('GET', `/runs?workflow=${subscriber}`)).items.map(({ status }) => status);
  await expect.poll(statuses).toEqual(Array(2 * SUBSCRIBERS).fill('succeeded'));
  expect(new Set(service.calls.map(({ json }) => json.run)).size).toBe(2 * SUBSCRIBERS);
});

/** As simple clients do, it reads nothing until it has sent everything. */
async function uploadThenRead(path, size) {
  const socket = connect(Number(new URL(app.url).port), '127.0.0.1').pause();
  const failed = once(socket, 'error').then(([error]) => Promise.reject(error));
  const head = `POST ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\nContent-Type: application/json\r\nContent-Length: ${size}\r\n\r\n`;
  const written = new Promise((resolve) =>
    socket.write(Buffer.concat([Buffer.from(head), Buffer.alloc(size, ' ')]), resolve),
  );
  await Promise.race([written, failed]);
  return Promise.race([text(socket), failed]);
}

test('a sender that is still uploading hears why it was refused', async () => {
  const id = await app.publish(workflow({ hook: webhook({ auth: 'api-key' }) }));
  expect(await uploadThenRead(`/hooks/${id}/hook`, 30 * MB)).toMatch(/^HTTP\/1.1 413.*limit of 10 MB/s);
  expect(await uploadThenRead(`/hooks/${id}/hook`, 9 * MB)).toMatch(/^HTTP\/1.1 401.*API key/s);
  expect(await uploadThenRead('/hooks/none/hook', 9 * MB)).toMatch(/^HTTP\/1.1 404/);
});
