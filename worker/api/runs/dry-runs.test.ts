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

describe('sample data', () => {
  const testStep = (id, step, body) => ok('POST', `/workflows/${id}/steps/${step}/test?wait=100`, body);
  const sampleOf = (id, step, body) => ok('POST', `/workflows/${id}/steps/${step}/sample`, body);
  const preview = (id, body) => ok('POST', `/workflows/${id}/preview`, body);
  const start = node('trigger/manual', {}, { pinned: { lines: [{ n: 2 }, { n: 3 }], name: 'a/b & <c>' } });

  test('is what tests of single steps gave, with nothing pinned, until a step changes shape', async () => {
    const service = fakeService((call) => call.json);
    const nodes = {
      start,
      price: post(service.url, { cost: '{{ item.n * 10 }}' }, { each: { items: '{{ trigger.lines }}' } }),
      total: node('data/sum', { items: '{{ steps.price.results }}', by: 'body.cost' }),
      tell: post(service.url, { total: '{{ steps.total.sum }}' }),
    };
    const chain = 'start -> price -> total -> tell';
    const id = await create(workflow(nodes, chain));
    expect(await sampleOf(id, 'total')).toEqual({
      origin: 'none',
      error: expect.stringMatching(/no output of "price"/),
    });
    const first = await testStep(id, 'price');
    expect(await sampleOf(id, 'total', { run: first.id })).toMatchObject({ origin: 'computed', output: { sum: 50 } });
    const second = await testStep(id, 'tell', { run: first.id });
    expect([second.output.body, service.calls.length]).toEqual([{ total: 50 }, 3]);

    await expect.poll(async () => (await listAll(`/runs?workflow=${id}`)).length).toBe(2);
    expect(await preview(id, { value: '{{ steps.tell.body.total }} {{ steps.price.results.length }}' })).toEqual({
      value: '50 2',
    });
    const collect = { node: 'price', pass: true, items: '{{ trigger.lines }}' };
    expect(await preview(id, { ...collect, value: '{{ steps.price.body.cost + item.n }}' })).toEqual({ value: 22 });
    await save(id, workflow({ ...nodes, price: post(service.url, {}) }, chain));
    expect(await sampleOf(id, 'price')).toEqual({ origin: 'none' });
  });

  test('follows the chosen run, and the draft where a step only computes', async () => {
    const service = fakeService((call) => call.json);
    const nodes = {
      ask: post(service.url, { n: '{{ trigger.n }}' }),
      id: set('{{ uuid() }}'),
      twice: set('{{ steps.ask.body.n * 2 }}'),
    };
    const chain = 'start -> ask -> id -> twice';
    const id = await create(workflow(nodes, chain, { output: '{{ steps.id }}' }));
    const older = await runAndIndex(id, { input: { n: 1 } });
    await runAndIndex(id, { input: { n: 5 } });
    const value = ['{{ trigger.n }}', '{{ steps.twice }}'];
    expect([await preview(id, { value }), await preview(id, { value, run: older.id })]).toEqual([
      { value: [5, 10] },
      { value: [1, 2] },
    ]);
    await save(id, workflow({ ...nodes, twice: set('{{ steps.ask.body.n * 3 }}') }, chain));
    expect(await preview(id, { value: ['{{ steps.id }}', '{{ steps.twice }}'], run: older.id })).toEqual({
      value: [older.output, 3],
    });
  });

  test("keeps a computing step's test until it is edited, and marks a call that was edited since", async () => {
    const { url } = fakeService();
    const nodes = {
      start,
      csv: node('data/write-csv', { rows: '{{ trigger.lines }}', fileName: 'a.csv' }),
      id: set('{{ uuid() }}'),
      call: post(url),
    };
    const chain = 'start -> csv -> id -> call';
    const id = await create(workflow(nodes, chain));
    expect(await sampleOf(id, 'csv')).toEqual({ origin: 'none', error: expect.stringMatching(/stores no files/) });
    const first = await testStep(id, 'id');
    const { id: run } = await testStep(id, 'call', { run: first.id });
    expect(await sampleOf(id, 'id', { run })).toEqual({ origin: 'recorded', output: first.output, wasEdited: false });
    await save(id, workflow({ ...nodes, id: set('fixed'), call: post(`${url}/other`) }, chain));
    expect(await sampleOf(id, 'id', { run })).toEqual({ origin: 'computed', output: 'fixed' });
    expect(await sampleOf(id, 'call', { run })).toMatchObject({ origin: 'recorded', wasEdited: true });
  });

  test('comes from running up to a step, which takes real branches and runs nothing after or beside it', async () => {
    const service = fakeService((call) => call.json);
    const nodes = {
      start,
      l: node('flow/loop', { items: '{{ trigger.lines }}', collect: '{{ steps.last }}' }),
      odd: node('flow/condition', { if: '{{ loop.item.n % 2 === 1 }}' }),
      here: post(`${service.url}/here`, { n: '{{ loop.item.n }}' }),
      last: post(`${service.url}/last`),
      beside: post(`${service.url}/beside`),
      unfinished: node('http/request'),
    };
    const id = await create(
      workflow(nodes, 'start -> l.each -> odd.true -> here -> last, start -> beside, l.done -> unfinished'),
    );
    const run = await testStep(id, 'here', { upTo: true });
    expect([run.status, run.trigger]).toEqual(['succeeded', 'partial']);
    expect(service.calls.map(({ url, json }) => [url.pathname, json])).toEqual([['/here', { n: 3 }]]);
    // The loop collected nothing, and that is not offered as its output.
    expect(await sampleOf(id, 'l', { run: run.id })).toEqual({ origin: 'none' });
    expect((await api('POST', `/workflows/${id}/steps/unfinished/test`, { upTo: true })).status).toBe(422);
  });

  test.each([
    ['http/request', 'url', 'https://a.test/{{ trigger.name }}', 'https://a.test/a%2Fb%20%26%20%3Cc%3E'],
    ['http/request', 'body', '{"a": "{{ trigger.lines[0] }}"}', '{"a": "{\\"n\\":2}"}'],
    ['resend/send-email', 'html', '<p>{{ trigger.name }}</p>', '<p>a/b &amp; &lt;c&gt;</p>'],
    [
      'postgres/query',
      'sql',
      "select {{ item.n }} where a like '%{{ trigger.name }}'",
      'select $1 where a like  $2\n$1 = 2\n$2 = "%a/b & <c>"',
    ],
    ['flow/respond', 'body', '{"a": "{{ trigger.lines[0] }}"}', '{"a": "{\\"n\\":2}"}'],
  ])('is previewed as %s sends its %s', async (type, field, value, sent) => {
    const id = await create(workflow({ start, a: node(type) }, 'start -> a'));
    expect(await preview(id, { node: 'a', field, value, items: '{{ trigger.lines }}' })).toMatchObject({ sent });
  });

  test("is previewed with a field's refusal", async () => {
    const id = await create(workflow({ start, a: node('http/request') }, 'start -> a'));
    const { error } = await preview(id, { node: 'a', field: 'url', value: 'https://{{ trigger.name }}.test' });
    expect(error).toMatch(/cannot be part of a host name/);
  });
});

test("a form's preview is its real page, without the fields that are not complete", async () => {
  const fields = [{ name: 'mail', type: 'email', label: '<b>Mail</b>' }, {}];
  const { html } = await ok('POST', '/form-preview', { name: 'Sign up', config: { fields } });
  expect(html).toContain('<h1>Sign up</h1>');
  expect(html).toContain('&lt;b&gt;Mail');
  expect(html.match(/<input/g)).toHaveLength(1);
  const { issues } = await ok(
    'POST',
    '/validate',
    workflow({ f: node('trigger/form', { fields: [{ name: 'my name' }] }) }),
  );
  expect(issues[0].message).toBe('"fields[0].name": Start with a letter, and go on with letters, digits, _ and -');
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
