import { expect, test } from 'vitest';
import { adminKey, ok, send as request } from '../../testing/app.ts';
import { fakeService } from '../../testing/service.ts';
import { action, importOne, oldFile, runImported, said, send, trigger } from './testing/files.ts';

async function sent(body, input, nodes = {}, chain = 't > out') {
  const service = fakeService();
  const imported = await importOne(oldFile({ ...nodes, out: send(service.url, body) }, chain));
  await runImported(imported, input);
  return { ...service.calls[0], ...imported };
}

test('a JSON body stays JSON whatever the values are, and a quoted value is text', async () => {
  const input = { who: 'a "b"\n\\', n: 5, list: [{ name: 'x' }], 'first name': 'Ann' };
  const body = `{"who":"{{@t:T.who}}","n":{{@t:T.n}},"text":"{{@t:T.n}}","list":{{@t:T.list}},"json":"{{@t:T.list}}",
    "dot":"{{@t:T.list.0.name}}","index":"{{@t:T.list[0].name}}","length":{{@t:T.list.length}},
    "spaced":"{{@t:T.first name}}","gone":"{{@t:T.no.such.key}}","deep":{"none":{{@t:T.no}}}}`;
  expect((await sent(body, input)).json).toEqual({
    who: input.who,
    n: 5,
    text: '5',
    list: input.list,
    json: '[{"name":"x"}]',
    dot: 'x',
    index: 'x',
    length: 1,
    spaced: 'Ann',
    gone: '',
    deep: { none: null },
  });
});

test('braces that name no step stay text, and are never run', async () => {
  const { text, report } = await sent('Hi {{name}}, {{ 1 + 1 }} {{{@t:T.a}}} {{ {{@t:T.a}} {{', { a: '{{ 2 }}' });
  expect(text).toBe('Hi {{name}}, {{ 1 + 1 }} {{{ 2 }}} {{ {{ 2 }} {{');
  expect(said(report.attention)).toMatch(/out: \{\{name\}\} names no step/);
});

test("a path is looked up inside an HTTP step's data, with or without its name", async () => {
  const api = fakeService(() => ({ id: 7, user: { name: 'Ann' } }));
  const get = action('HTTP Request', { endpoint: api.url, httpMethod: 'GET', httpBody: '{"stale":1}' });
  const body = '[{{@a:A.id}},{{@a:A.data.id}},"{{@a:A.user.name}}",{{@a:A.status}},{{@a:A.success}},{{@a:A}}]';
  const { json } = await sent(body, {}, { a: get }, 't > a > out');
  expect(json).toEqual([
    7,
    7,
    'Ann',
    200,
    true,
    { success: true, status: 200, data: { id: 7, user: { name: 'Ann' } } },
  ]);
});

test('"status" is the body\'s in the template, and the HTTP status in the fork', async () => {
  const a = action('HTTP Request', { endpoint: fakeService(() => ({ status: 'paid' })).url, httpMethod: 'GET' });
  expect((await sent('is {{@a:A.status}}', {}, { a }, 't > a > out')).text).toBe('is paid');
  const c = action('Condition', { leftValue: 'x', operator: 'exists' });
  expect((await sent('is {{@a:A.status}}', {}, { a, c }, 't > a > c:condition-true > out')).text).toBe('is 200');
});

test('legacy forms, labels with dots, stale ids and ids that are not valid here all find their step', async () => {
  const a = action('HTTP Request', { endpoint: fakeService(() => ({ v: 'x' })).url, httpMethod: 'GET' });
  const nodes = { 'a b!': { ...a, label: 'API v1.2' } };
  const body = '{{@a b!:API v1.2.v}} {{@old:API v1.2.v}} {{ api v1.2.data.v }} {{$t.n}} {{T.n}} {{@a b!:Renamed.v}}';
  const { text, report } = await sent(body, { n: 1 }, nodes, 't > a b! > out');
  expect(text).toBe('x x x 1 1 x');
  expect(said(report.converted)).toMatch(/stale id/);
});

test('a reference to a step that is gone blocks the workflow', async () => {
  const { report } = await importOne(oldFile({ a: send('https://a.test', '{{@x:Deleted.id}}') }, 't > a'));
  expect(said(report.blocked)).toMatch(/a: steps.missing_deleted refers to no node/);
});

test('values are encoded in a URL, and headers become fields', async () => {
  const service = fakeService();
  const config = {
    endpoint: `${service.url}/find?q={{@t:T.q}}`,
    httpHeaders: '{"X-Who":"{{@t:T.q}}"}',
    httpBody: '{}',
  };
  await runImported(await importOne(oldFile({ a: action('HTTP Request', config) }, 't > a')), { q: 'a&b="c"' });
  const [{ url, headers, method }] = service.calls;
  expect([method, url.searchParams.get('q'), headers['x-who']]).toEqual(['GET', 'a&b="c"', 'a&b="c"']);
});

test("a webhook's payload is read from the body, and its mock is pinned for tests alone", async () => {
  const service = fakeService();
  const t = trigger('Webhook', {
    webhookMockRequest: '{"total":1}',
    webhookSchema: '[{"name":"total","type":"string"}]',
  });
  const { id } = await importOne(oldFile({ t, a: send(service.url, 'Got {{@t:T.total}}') }, 't > a'));
  await ok('POST', `/workflows/${id}/publish`);
  for (const body of ['{"total":250}', '{}']) {
    const { json } = await request(`/hooks/${id}/t`, {
      method: 'POST',
      body,
      headers: { ...adminKey, 'content-type': 'application/json' },
    });
    await ok('GET', `/runs/${json.runId}?wait=100`);
  }
  await ok('POST', `/workflows/${id}/runs?wait=100`, { test: true });
  expect(service.calls.map(({ text }) => text)).toEqual(['Got 250', 'Got ', 'Got 1']);
});

test('a schedule keeps the time zone that the old editor showed', async () => {
  const { document, report } = await importOne(oldFile({ t: trigger('Schedule', { scheduleCron: '0 9 * * *' }) }));
  expect(document.nodes[0].config).toEqual({ cron: '0 9 * * *', timezone: 'America/New_York' });
  expect(report.blocked).toEqual([]);
});

test.each([
  ['https://a.test{{@t:T.path}}', true],
  ['https://a.test/x?{{@t:T.query}}', true],
  ['https://a.test/{{@t:T.id}}?q={{@t:T.q}}', false],
])('whether the value in %s was more than one part of the URL: %s', async (endpoint, isDoubtful) => {
  const { report } = await importOne(oldFile({ a: action('HTTP Request', { endpoint, httpMethod: 'GET' }) }, 't > a'));
  expect(report.attention.some(({ message }) => message.includes('now encoded'))).toBe(isDoubtful);
});
