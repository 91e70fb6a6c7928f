import { expect, test } from 'vitest';
import { adminKey, create, publish, send } from '../../testing/app.ts';
import { set, webhook, workflow } from '../../testing/documents.ts';

const echo = (config) => workflow({ hook: webhook(config) }, '', { output: '{{ trigger }}' });

test('a webhook needs a key unless it says otherwise, and the key never reaches the run', async () => {
  const path = `/hooks/${await publish(echo({ auth: undefined }))}/hook?a=1&a=2`;
  expect((await send(path)).status).toBe(401);
  const { json } = await send(path, {
    method: 'PUT',
    headers: { ...adminKey, 'content-type': 'application/json' },
    body: '{"n":1}',
  });
  expect(json).toMatchObject({ method: 'PUT', query: { a: ['1', '2'] }, body: { n: 1 } });
  expect(JSON.stringify(json)).not.toContain(adminKey.authorization);
});

test('only a published webhook node has an address', async () => {
  const published = await publish(workflow({ hook: webhook(), a: set(1) }, 'hook -> a'));
  for (const path of [`${await create(echo())}/hook`, `${published}/a`, 'none/hook'])
    expect((await send(`/hooks/${path}`)).status).toBe(404);
});

test('an acknowledgement names the run, and a repeated key names the same one', async () => {
  const path = `/hooks/${await publish(echo({ respond: 'ack' }))}/hook`;
  const [first, again, other] = await Promise.all(
    ['k', 'k', 'j'].map((key) => send(path, { headers: { 'idempotency-key': key } })),
  );
  expect([first.status, again.json]).toEqual([202, first.json]);
  expect(other.json.runId).not.toBe(first.json.runId);
});
