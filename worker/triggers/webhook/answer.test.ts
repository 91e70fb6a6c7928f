import { evictDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { ok, outputOf, publish, reaches } from '../../testing/app.ts';
import { node, set, webhook, workflow } from '../../testing/documents.ts';
import { deliver, JSON_TYPE, logWith } from '../testing/hooks.ts';

const respond = (config) => node('flow/respond', config);
const replying = (config) =>
  publish(workflow({ hook: webhook({ respond: 'node' }), reply: respond(config) }, 'hook -> reply'));
const forever = node('flow/wait-event', { event: 'go' });

test('the first respond step answers while the run goes on, and a redelivery gets the same', async () => {
  const first = respond({
    status: 201,
    headers: { 'x-order': '{{ trigger.body.id }}' },
    body: { id: '{{ trigger.body.id }}' },
  });
  const id = await publish(
    workflow(
      { hook: webhook({ respond: 'node' }), first, second: respond({ status: 418 }), forever },
      'hook -> first -> second -> forever',
    ),
  );
  const send = async (body) => {
    const { status, headers, json } = await deliver(id, body, { ...JSON_TYPE, 'idempotency-key': 'k' });
    return [status, headers.get('x-order'), json];
  };
  expect(await send('{"id":"o-1"}')).toEqual([201, 'o-1', { id: 'o-1' }]);
  const [{ runId }] = await logWith(1, id);
  await reaches({ id: runId }, 'waiting');
  await evictDurableObject(env.RUNS.getByName(runId));
  expect(await send('{"id":"o-2"}')).toEqual([201, 'o-1', { id: 'o-1' }]);
});

test.each(['result', 'node'])(
  'with "%s", a run that outlasts the wait answers 202, and one that fails 500',
  async (mode) => {
    const hook = webhook({ respond: mode, wait: '20ms' });
    const slow = await deliver(
      await publish(workflow({ hook, forever, reply: respond() }, 'hook -> forever -> reply')),
    );
    expect(slow.status).toBe(202);
    await ok('POST', `/runs/${slow.json.runId}/events/go`);
    await reaches({ id: slow.json.runId }, 'succeeded');

    const stop = node('flow/fail', { message: 'internal detail' });
    const failed = await deliver(await publish(workflow({ hook: webhook({ respond: mode }), stop }, 'hook -> stop')));
    expect([failed.status, failed.json.error.message]).toEqual([500, 'The run failed at "stop"']);
  },
);

test('a run passes through a respond step when nobody waits, and one that never responds is acknowledged', async () => {
  expect(await outputOf(workflow({ reply: respond({ body: 'x' }), a: set(1) }, 'start -> reply -> a'))).toEqual({
    a: 1,
  });
  const acked = await deliver(
    await publish(workflow({ hook: webhook({ respond: 'ack' }), reply: respond() }, 'hook -> reply')),
  );
  const silent = await deliver(await publish(workflow({ hook: webhook({ respond: 'node' }) })));
  for (const { status, json } of [acked, silent]) {
    expect(status).toBe(202);
    await reaches({ id: json.runId }, 'succeeded');
  }
});

test("a sender's text stays text in the reply", async () => {
  const sent = JSON.stringify({ text: '<b>"x"</b>' });
  const page = await replying({ headers: { 'Content-Type': 'text/html' }, body: '<p>{{ trigger.body.text }}</p>' });
  expect((await deliver(page, sent)).text).toBe('<p>&lt;b&gt;&quot;x&quot;&lt;/b&gt;</p>');
  expect((await deliver(await replying({ body: '{"a": "{{ trigger.body.text }}"}' }), sent)).json).toEqual({
    a: '<b>"x"</b>',
  });
  const plain = await deliver(await replying({ body: '{{ trigger.body.text }}' }), sent);
  expect([plain.text, plain.headers.get('content-type')]).toEqual(['<b>"x"</b>', 'text/plain; charset=utf-8']);

  const header = await replying({ headers: { 'x-a': '{{ trigger.body }}' } });
  const { status, headers } = await deliver(header, '"a\\r\\nset-cookie: b=1"');
  expect([status, headers.get('set-cookie')]).toEqual([500, null]);
});

test("a reply cannot speak for the app's origin", async () => {
  const reserved = {
    'Set-Cookie': 'a=1',
    'clear-site-data': '"*"',
    'access-control-allow-origin': '*',
    'service-worker-allowed': '/',
  };
  const id = await replying({
    headers: {
      ...reserved,
      'content-security-policy': 'default-src *',
      'content-type': 'text/javascript',
      'x-kept': 1,
    },
    body: 'alert(1)',
  });
  const { headers } = await deliver(id);
  expect(Object.keys(reserved).filter((name) => headers.has(name))).toEqual([]);
  expect(headers.get('content-security-policy')).toMatch(/^sandbox(?!.*allow-same-origin)/);
  expect([headers.get('content-type'), headers.get('x-kept')]).toEqual(['text/plain; charset=utf-8', '1']);
});

test('a reply can be a file, a redirect or empty', async () => {
  const bytes = Uint8Array.of(0, 255, 1);
  const file = await deliver(await replying({ body: '{{ trigger.body }}' }), bytes, { 'content-type': 'image/png' });
  expect([file.bytes, file.headers.get('content-type')]).toEqual([bytes, 'image/png']);
  const moved = await deliver(await replying({ status: 303, headers: { location: 'https://a.test/' } }));
  expect([moved.status, moved.headers.get('location')]).toEqual([303, 'https://a.test/']);
  expect(await deliver(await replying({ status: 204, body: 'dropped' }))).toMatchObject({ status: 204, text: '' });
});

test("a sender's text cannot add to the address of a redirect", async () => {
  const id = await replying({ status: 302, headers: { Location: '/dankeschön?name={{ trigger.body.name }}' } });
  const { headers } = await deliver(id, JSON.stringify({ name: 'é&admin=1#x' }));
  expect(headers.get('location')).toBe('/dankesch%C3%B6n?name=%C3%A9%26admin%3D1%23x');
});

test('a reply is written in the charset that its header names, and fails its step if it cannot be', async () => {
  const id = await replying({
    headers: { 'content-type': 'text/csv; charset=windows-1252' },
    body: '{{ trigger.body }}',
  });
  expect([...(await deliver(id, '"é€"')).bytes]).toEqual([0xe9, 0x80]);
  const { status, json } = await deliver(id, '"日"');
  expect([status, (await ok('GET', `/runs/${json.runId}`)).error.message]).toEqual([
    500,
    expect.stringMatching('"日" cannot'),
  ]);
});
