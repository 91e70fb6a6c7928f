import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startInstance } from '../../scripts/testing/instance.ts';
import { startReceiver } from '../../scripts/testing/receiver.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { never } from '../../worker/testing/service.ts';

// These need the real server: one kills it, and the others depend on what workerd's own fetch does.
let app;
beforeAll(async () => {
  app = await startInstance();
}, 300_000);
afterAll(() => app?.stop());

async function start(answer, config) {
  const service = await startReceiver(answer);
  onTestFinished(service.stop);
  const nodes = { a: node('http/request', { url: service.url, ...config }) };
  const { id } = await app.api('POST', '/workflows', workflow(nodes, 'start -> a', { output: '{{ steps.a }}' }));
  const run = await app.api('POST', `/workflows/${id}/runs`, {});
  return { service, finish: () => app.api('GET', `/runs/${run.id}?wait=120`) };
}

test('a run that is killed at page 40 of 80 goes on from there', { timeout: 300_000 }, async () => {
  const reached = Promise.withResolvers();
  const pageOf = ({ url }) => Number(url.split('=')[1]);
  const itemsOf = (page) => Array.from({ length: 50 }, (_, index) => ({ id: page * 50 + index, note: 'x'.repeat(60) }));
  const { service, finish } = await start(
    (call, count) => {
      if (count !== 40) return { body: pageOf(call) <= 80 ? itemsOf(pageOf(call)) : [] };
      reached.resolve();
      return never();
    },
    { paging: { by: 'page', parameter: 'page' } },
  );
  await reached.promise;
  await app.kill();
  await app.boot();

  const { output } = await finish();
  const pages = Array.from({ length: 80 }, (_, index) => index + 1);
  expect([output.pages, output.items]).toEqual([80, pages.flatMap(itemsOf)]);
  expect(service.calls.map(pageOf)).toEqual([...pages.slice(0, 40), ...pages.slice(39), 81]);
});

test.each([
  ['gzip', gzipSync('[1]')],
  ['GZIP', gzipSync('[1]')],
  ['deflate', deflateSync('[1]')],
  ['deflate', deflateRawSync('[1]')],
  ['deflate, x-gzip', gzipSync(deflateSync('[1]'))],
])('a body whose encoding is %s is unpacked once', { timeout: 130_000 }, async (encoding, body) => {
  const { finish } = await start(() => ({ headers: { 'content-encoding': encoding }, body }));
  expect((await finish()).output.body).toEqual([1]);
});
