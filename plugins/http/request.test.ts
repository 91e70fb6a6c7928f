import { expect, test } from 'vitest';
import { outputOf, run } from '../../worker/testing/app.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { fakeService } from '../../worker/testing/service.ts';

const request = (config) => workflow({ a: node('http/request', config) }, 'start -> a', { output: '{{ steps.a }}' });

test('a GET has a query and headers, and no idempotency key', async () => {
  const service = fakeService(() => new Response('plain', { headers: { 'x-total': '3' } }));
  const output = await outputOf(
    request({
      url: `${service.url}/s?a=1`,
      query: { b: ['x y', 2], c: null },
      headers: { 'X-Page': '{{ trigger.n }}' },
    }),
    { n: 2 },
  );
  expect(output).toMatchObject({ status: 200, body: 'plain', headers: { 'x-total': '3' } });
  expect(service.calls[0].url.search).toBe('?a=1&b=x%20y&b=2');
  expect(service.calls[0].headers).toEqual({ 'user-agent': 'Runnel', 'x-page': '2' });
});

test.each([
  [{ body: { note: '{{ trigger.text }}' } }, 'application/json', '{"note":"a \\"b\\" <c>&"}'],
  [{ body: '{"note": "{{ trigger.text }}"}' }, 'application/json', '{"note": "a \\"b\\" <c>&"}'],
  [
    { body: '<p>{{ trigger.text }}</p>', headers: { 'Content-Type': 'text/html' } },
    'text/html',
    '<p>a &quot;b&quot; &lt;c&gt;&amp;</p>',
  ],
  [{ body: '{{ trigger.text }}' }, 'text/plain; charset=utf-8', 'a "b" <c>&'],
])('the body %j is sent as its type needs', async (config, type, text) => {
  const service = fakeService();
  await outputOf(request({ url: service.url, method: 'POST', ...config }), { text: 'a "b" <c>&' });
  expect(service.calls).toMatchObject([{ text, headers: { 'content-type': type } }]);
});

test('a value cannot add a header', async () => {
  const service = fakeService();
  const { error } = await run(request({ url: service.url, headers: { 'x-name': '{{ trigger }}' } }), 'a\r\nx-admin: 1');
  expect([error.message, service.calls]).toEqual([expect.stringMatching(/"x-name" cannot hold a line break/), []]);
});
