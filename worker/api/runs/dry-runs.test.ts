import { describe, expect, test } from 'vitest';
import { api, create, listAll, ok, publish, save } from '../../testing/app.ts';
import { node, post, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';

async function runAndIndex(id, body) {
  const done = await ok('POST', `/workflows/${id}/runs?wait=100`, body);
  await expect
    .poll(async () => (await listAll(`/runs?workflow=${id}`)).find((run) => run.id === done.id)?.status)
    .toBe(done.status);
  return done;
}

test('a pinned output is used by test runs alone', async () => {
  const service = fakeService(() => ({ real: true }));
  const nodes = {
    start: node('trigger/manual', {}, { pinned: { n: 7 } }),
    a: post(service.url, {}, { pinned: { body: 'pinned' } }),
  };
  const id = await publish(workflow(nodes, 'start -> a', { output: ['{{ trigger }}', '{{ steps.a.body }}'] }));
  expect([(await ok('POST', `/workflows/${id}/runs?wait=100`, { test: true })).output, service.calls.length]).toEqual([
    [{ n: 7 }, 'pinned'],
    0,
  ]);
  expect((await ok('POST', `/workflows/${id}/runs?wait=100`)).output).toEqual([{}, { real: true }]);
});

describe('one step', () => {
  function orders() {
    const service = fakeService((call) => (call.url.pathname === '/list' ? [{ id: 5 }, { id: 6 }] : call.json));
    const nodes = {
      list: post(`${service.url}/list`),
      off: node('flow/condition', { if: '{{ trigger.go }}' }),
      l: node('flow/loop', { items: '{{ steps.list.body }}' }),
      label: set('#{{ loop.item.id }}'),
      send: post(`${service.url}/send`, { text: '{{ steps.label }}', by: '{{ trigger.by }}' }),
    };
    return { service, document: workflow(nodes, 'start -> list -> off.true -> l.each -> label -> send') };
  }

  test('runs alone, on what the latest run recorded, even in a branch that it did not take', async () => {
    const { service, document } = orders();
    const id = await create(document);
    expect((await api('POST', `/workflows/${id}/steps/send/test`)).json.error.message).toMatch(/no output of "list"/);
    await runAndIndex(id, { input: { go: false, by: 'me' } });
    const { output } = await ok('POST', `/workflows/${id}/steps/send/test?wait=100`);
    expect([output.body, service.calls.map(({ url }) => url.pathname)]).toEqual([
      { text: '#5', by: 'me' },
      ['/list', '/send'],
    ]);
  });

  test('has its templates previewed with no call made', async () => {
    const { service, document } = orders();
    const id = await create(document);
    await runAndIndex(id, { input: { go: true, by: 'me' } });
    const preview = (body) => ok('POST', `/workflows/${id}/preview`, body);
    expect(await preview({ node: 'send', value: '{{ steps.label + loop.index }} by {{ trigger.by }}' })).toEqual({
      value: '#50 by me',
    });
    expect(await preview({ node: 'l', pass: true, value: '{{ steps.send.body.text }}' })).toEqual({ value: '#5' });
    expect(await preview({ value: '{{ steps.off }}' })).toEqual({ value: { result: true } });
    expect(await preview({ node: 'list', value: 'x{{ trigger.nope }}' })).toEqual({
      error: expect.stringMatching(/trigger has go, by/),
    });
    expect(await preview({ node: 'list', value: '{{ 1 +' })).toEqual({
      error: expect.stringMatching(/not a JavaScript expression/),
    });
    expect(service.calls).toHaveLength(3);
  });
});

describe('the replay check', () => {
  async function replayed(change) {
    const service = fakeService((call) => call.json);
    const nodes = {
      price: post(service.url, { total: '{{ trigger.total }}', nonce: '{{ uuid() }}' }),
      large: node('flow/condition', { if: '{{ steps.price.body.total > 100 }}' }),
      wait: node('flow/delay', { for: '1ms' }),
      tell: post(service.url, { text: 'Worth {{ steps.price.body.total }}' }),
    };
    const chain = 'start -> price -> large.true -> wait -> tell';
    const id = await publish(workflow(nodes, chain, { output: '{{ steps.large }}' }));
    for (const total of [50, 150]) await runAndIndex(id, { input: { total }, version: 'published' });
    const calls = service.calls.length;

    const draft = change(nodes, service.url);
    await save(id, workflow(draft.nodes, draft.chain ?? chain, { output: '{{ steps.large }}' }));
    const { items } = await ok('POST', `/workflows/${id}/replay`);
    expect([service.calls.length, (await listAll(`/runs?workflow=${id}`)).length]).toEqual([calls, 2]);
    const [large, small] = items;
    const kinds = ({ changes }) => changes.map(({ key, kind }) => `${key} ${kind}`);
    return { large, small, kinds: [kinds(small), kinds(large)] };
  }

  test('finds nothing in an unchanged draft, though it makes random values', async () => {
    expect((await replayed((nodes) => ({ nodes }))).kinds).toEqual([[], []]);
  });

  test('finds another input, in the runs that reach the step', async () => {
    const { large, kinds } = await replayed((nodes, url) => ({
      nodes: { ...nodes, tell: post(url, { text: '{{ trigger.total }} EUR' }) },
    }));
    expect(kinds).toEqual([[], ['tell input']]);
    expect(large.changes[0]).toMatchObject({
      before: { body: { text: 'Worth 150' } },
      after: { body: { text: '150 EUR' } },
    });
  });

  test('finds another branch, and what follows from it', async () => {
    const { kinds } = await replayed((nodes) => ({
      nodes: { ...nodes, large: node('flow/condition', { if: '{{ trigger.total > 10 }}' }) },
    }));
    expect(kinds).toEqual([['large branch', 'wait outcome', 'tell outcome', 'null outcome'], []]);
  });

  test('finds new and removed steps, and does not call a new one', async () => {
    const { kinds } = await replayed(({ wait: _, ...nodes }, url) => ({
      nodes: { ...nodes, log: post(url) },
      chain: 'start -> price -> large.true -> tell -> log',
    }));
    expect(kinds).toEqual([[], ['log new', 'wait removed']]);
  });

  test('follows a change through what a loop collects', async () => {
    const { url } = fakeService();
    const scaled = (factor) =>
      workflow(
        {
          l: node('flow/loop', { items: [1, 2], collect: '{{ steps.x }}' }),
          x: set(`{{ loop.item * ${factor} }}`),
          send: post(url, '{{ steps.l.results }}'),
        },
        'start -> l.each -> x, l.done -> send',
      );
    const id = await create(scaled(1));
    await runAndIndex(id);
    expect((await ok('POST', `/workflows/${id}/replay`)).items[0].changes).toEqual([]);
    await save(id, scaled(100));
    expect((await ok('POST', `/workflows/${id}/replay`)).items[0].changes.at(-1)).toMatchObject({
      key: 'send',
      kind: 'input',
      after: { body: [100, 200] },
    });
  });

  test('finds a run that would now fail', async () => {
    const { large, small } = await replayed((nodes, url) => ({
      nodes: { ...nodes, tell: post(url, { text: 'For {{ trigger.who }}' }) },
    }));
    expect([small.replayStatus, large.replayStatus, large.changes[0].after]).toEqual([
      'succeeded',
      'failed',
      expect.stringMatching(/trigger.who/),
    ]);
  });
});
