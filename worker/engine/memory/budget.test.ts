import { expect, test, vi } from 'vitest';
import { begin, finish, outputOf } from '../../testing/app.ts';
import { node, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { Values } from '../journal/values.ts';

const MB = 2 ** 20;
const ANSWER_MB = 5;

test('large answers of several runs are taken into memory a few at a time, and a small run does not wait for them', async () => {
  const bytes = { read: 0, stored: 0, mostHeld: 0 };
  const chunk = new TextEncoder().encode('x'.repeat(MB / 4));
  const service = fakeService(() => {
    let left = ANSWER_MB * 4;
    const pull = (controller) => {
      if (left-- === 0) return controller.close();
      controller.enqueue(chunk);
      bytes.read += chunk.length;
      bytes.mostHeld = Math.max(bytes.mostHeld, bytes.read - bytes.stored);
    };
    const body = new ReadableStream({ pull }, { highWaterMark: 0 });
    return new Response(body, { headers: { 'content-type': 'text/plain' } });
  });
  // Storage takes no answer until every call has been made, so that they all compete.
  let isStorageOpen = false;
  const { put } = Values.prototype;
  vi.spyOn(Values.prototype, 'put').mockImplementation(async function (json) {
    if (json.length < MB) return put.call(this, json);
    while (!isStorageOpen) await scheduler.wait(10);
    const stored = await put.call(this, json);
    bytes.stored += ANSWER_MB * MB;
    return stored;
  });

  const nodes = {
    l: node('flow/loop', { items: [1, 2, 3], concurrency: 3, collect: '{{ steps.a.body.length }}' }),
    a: node('http/request', { url: service.url }),
  };
  const document = workflow(nodes, 'start -> l.each -> a', { output: '{{ steps.l.results }}' });
  const runs = [await begin(document), await begin(document), await begin(document)];
  await expect.poll(() => service.calls.length).toBe(9);
  expect(await outputOf(workflow({ a: set(1) }, 'start -> a'))).toEqual({ a: 1 });
  isStorageOpen = true;

  for (const run of runs) expect((await finish(run)).output).toEqual(Array(3).fill(ANSWER_MB * MB));
  // The budget's 8 MB, one answer that may go over it, and the chunk that each of the others waits with.
  expect(bytes.mostHeld / MB).toBeLessThanOrEqual(8 + ANSWER_MB + 9 / 4);
});
