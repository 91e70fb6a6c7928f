import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { post, webhook, workflow } from '../../worker/testing/documents.ts';
import { startInstance } from '../testing/instance.ts';
import { startReceiver } from '../testing/receiver.ts';
import { memoryLimitOf } from './recycling.ts';

const receiver = await startReceiver(() => sleep(100));
const app = await startInstance({ env: { RUNNEL_RESTART_AT_MB: '1' } });
afterAll(() => app.stop().then(receiver.stop));

test('a restart of the runtime under load loses no request, and interrupts no step that may run only once', async () => {
  const once = (name) => post(receiver.url, { name, order: '{{ trigger.body }}' }, { retry: { attempts: 1 } });
  const nodes = { hook: webhook({ respond: 'ack' }), a: once('a'), b: once('b'), c: once('c') };
  const id = await app.publish(workflow(nodes, 'hook -> a -> b -> c'));
  const hasRestarted = () => app.log.includes('Restarted the runtime');
  const runIds = [];

  async function sendUntilRestart(send) {
    for (let count = 0; count < 5000 && !hasRestarted(); count++) await send(count);
  }
  const checkHealth = async () => expect(await app.api('GET', '/health')).toEqual({ ok: true });
  async function deliver(order) {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: String(order) };
    const response = await fetch(`${app.url}/hooks/${id}/hook`, init);
    expect(response.status).toBe(202);
    runIds.push((await response.json()).runId);
    await sleep(50);
  }
  await Promise.all([deliver, checkHealth, checkHealth, checkHealth].map(sendUntilRestart));
  await expect.poll(hasRestarted).toBe(true);

  for (const runId of runIds)
    expect(await app.api('GET', `/runs/${runId}?wait=60`)).toMatchObject({ status: 'succeeded', error: null });
  expect(receiver.calls).toHaveLength(3 * runIds.length);
});

test('the proxy passes on the host, repeated and long headers, and a body of unknown length', async () => {
  const id = await app.publish(workflow({ hook: webhook() }, '', { output: '{{ trigger }}' }));
  const long = 'x'.repeat(30_000);
  const headers = { host: 'tunnel.example', 'content-type': 'text/plain', 'x-twice': ['a', 'b'], 'x-long': long };
  const text = await new Promise((resolve) => {
    const sending = request(`${app.url}/hooks/${id}/hook`, { method: 'DELETE', headers }, async (response) =>
      resolve(Buffer.concat(await response.toArray())),
    );
    sending.setHeader('transfer-encoding', 'chunked').write('one ');
    sending.end('two');
  });
  expect(JSON.parse(text)).toMatchObject({
    method: 'DELETE',
    body: 'one two',
    headers: { host: 'tunnel.example', 'x-twice': 'a, b', 'x-long': long },
  });
});

test('a limit that is no number is refused by name', () => {
  expect([memoryLimitOf('800'), memoryLimitOf('Off')]).toEqual([800, undefined]);
  expect(() => memoryLimitOf('1GB')).toThrow(/RUNNEL_RESTART_AT_MB takes a number/);
});
