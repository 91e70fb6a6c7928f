import { describe, expect, test } from 'vitest';
import {
  api,
  begin,
  create,
  finish,
  listAll,
  ok,
  outputOf,
  publish,
  reaches,
  run,
  save,
  statusesOf,
  stepsOf,
} from '../../../testing/app.ts';
import { node, post, set, workflow } from '../../../testing/documents.ts';
import { fakeService, never } from '../../../testing/service.ts';

const loop = (config, rest) => node('flow/loop', config, rest);
const gives = (output) => ({ output });

describe('loops', () => {
  test('an inner pass sees the outer item, and batches are lists', async () => {
    const nodes = {
      outer: loop({ items: ['a', 'b'], collect: '{{ steps.inner.results }}' }),
      inner: loop({ items: [1, 2, 3], batchSize: 2, collect: '{{ steps.x }}' }),
      x: set('{{ steps.outer.item }}{{ loop.index }}{{ loop.item }}'),
    };
    const done = await run(
      workflow(nodes, 'start -> outer.each -> inner.each -> x', gives('{{ steps.outer.results }}')),
    );
    expect(done.output).toEqual([
      ['a0[1,2]', 'a1[3]'],
      ['b0[1,2]', 'b1[3]'],
    ]);
    const step = await ok('GET', `/runs/${done.id}/steps/${encodeURIComponent('outer[1]/inner[0]/x')}`);
    expect(step).toMatchObject({
      output: 'b0[1,2]',
      passes: [
        { loop: 'outer', index: 1 },
        { loop: 'inner', index: 0 },
      ],
    });
  });

  test('the body of a loop that made no pass is listed as skipped, across pages too', async () => {
    const nodes = { l: loop({ items: [] }), inner: loop({ items: [1] }), x: set(1), after: set(2) };
    const { id } = await run(workflow(nodes, 'start -> l.each -> inner.each -> x, l.done -> after'));
    const listed = [];
    for (let cursor = ''; cursor !== null; ) {
      const { items, next } = await ok('GET', `/runs/${id}/steps?limit=1&cursor=${encodeURIComponent(cursor)}`);
      listed.push(...items.map((step) => `${step.node} ${step.status}`));
      cursor = next;
    }
    expect(listed).toEqual(['start succeeded', 'l succeeded', 'inner skipped', 'x skipped', 'after succeeded']);
  });

  test('a failed pass stops the loop, and a retry goes on from that pass', async () => {
    const service = fakeService((call, count) => (count === 2 ? 400 : call.json));
    const nodes = {
      l: loop({ items: [1, 2, 3], collect: '{{ steps.x.body.n }}' }),
      x: post(service.url, { n: '{{ loop.item }}' }),
    };
    const failed = await run(workflow(nodes, 'start -> l.each -> x', gives('{{ steps.l.results }}')));
    expect(failed.error.node).toBe('x');
    expect((await finish(await ok('POST', `/runs/${failed.id}/retry`))).output).toEqual([1, 2, 3]);
    expect(service.calls.map(({ json }) => json.n)).toEqual([1, 2, 2, 3]);
  });

  test.each([
    [loop({ items: '{{ trigger }}' }), /"items" must be a list, not an object/],
    [loop({ items: '{{ Array(100001).fill(0) }}' }), /limit of 100,000 steps/],
    [node('flow/repeat', { until: false, max: 3 }), /max of 3 passes/],
  ])('%j fails and says why', async (l, message) => {
    expect((await run(workflow({ l, x: set(1) }, 'start -> l.each -> x'))).error).toEqual({
      node: 'l',
      message: expect.stringMatching(message),
    });
  });
});

describe('conditions', () => {
  const rule = (left, operator, right, type) => ({ left, operator, right, type });

  test.each([
    [rule('{{ trigger.n }}', 'greaterThan', '9'), true],
    [rule('{{ trigger.n }}', 'equals', '10.0', 'number'), true],
    [rule('9007199254740993003', 'equals', '9007199254740993001', 'number'), false],
    [rule('{{ trigger.missing }}', 'lessThan', 5), false],
    [rule('{{ trigger.off }}', 'isTrue'), false],
    [rule('{{ trigger.blank }}', 'exists'), true],
    [rule('{{ trigger.tags }}', 'contains', 'ur'), false],
    [rule('{{ trigger.tags }}', 'contains', 'urgent'), true],
    [rule('{{ trigger.tags[0] }}', 'matchesRegex', '^u.+t$'), true],
    [rule(`${'a'.repeat(200)}!`, 'doesNotMatchRegex', '^(\\w+\\s?)*$'), true],
    [rule(1767225600, 'isAfter', '2025-12-31'), true],
    [rule('Thu, 01 Jan 2026 00:00:00 GMT', 'equals', '1767225600', 'datetime'), true],
    [rule('2030-01-01T00:30+01:00', 'isBefore', '2030-01-01'), true],
    [{ all: [rule('{{ trigger.user }}', 'exists'), rule('{{ trigger.user.name }}', 'equals', 'x')] }, false],
    [{ any: [false, { all: ['{{ trigger.n > 1 }}', true] }] }, true],
  ])('%j is %s', async (condition, result) => {
    const input = { n: 10, off: false, blank: '', tags: ['urgent'] };
    expect(await outputOf(workflow({ c: node('flow/condition', { if: condition }) }, 'start -> c'), input)).toEqual({
      c: { result },
    });
  });

  test.each([
    [rule(`${'a'.repeat(200)}!`, 'matchesRegex', '^(a+)+\\1$'), /The pattern .* was stopped/],
    [rule('ten', 'greaterThan', 1), /"ten" is not a number/],
    [rule('01/02/2030', 'isAfter', 0), /not an ISO 8601 time/],
    [rule('a', 'matchesRegex', '{{ "(" }}'), /\/\(\/ is not a regular expression/],
  ])('%j fails rather than counting as false', async (condition, message) => {
    expect((await run(workflow({ c: node('flow/condition', { if: condition }) }, 'start -> c'))).error.message).toMatch(
      message,
    );
  });

  test('a switch can take every match', async () => {
    const cases = ['a', 'b', 'c'].map((port) => ({ port, if: port !== 'b' }));
    const nodes = { s: node('flow/switch', { cases, match: 'all' }), a: set(1), b: set(2), c: set(3), d: set(4) };
    expect(await outputOf(workflow(nodes, 'start -> s.a -> a, s.b -> b, s.c -> c, s.default -> d'))).toEqual({
      a: 1,
      c: 3,
    });
  });
});

describe('merge', () => {
  const people = [{ id: 1, name: 'a' }, { id: 2, name: 'b' }, { name: 'no id' }];
  const totals = [
    { owner: '1', total: 5 },
    { owner: 3, total: 7 },
  ];
  const matched = { id: 1, name: 'a', owner: '1', total: 5 };
  const byField = { mode: 'field', otherField: 'owner' };

  test.each([
    [{ inputs: [[1], '{{ trigger.missing }}', [[2]]] }, [1, [2]]],
    [
      { mode: 'position', inputs: [[{ a: 1 }, { a: 2 }], ['x']] },
      [
        { a: 1, input2: 'x' },
        { a: 2, input2: null },
      ],
    ],
    [{ mode: 'position', unmatched: 'discard', inputs: [[{ a: 1 }, { a: 2 }], [{ a: 3 }]] }, [{ a: 3 }]],
    [byField, [matched]],
    [{ ...byField, join: 'left' }, [matched, people[1], people[2]]],
    [{ ...byField, join: 'right' }, [matched, totals[1]]],
    [{ ...byField, join: 'full' }, [matched, people[1], people[2], totals[1]]],
  ])('%j', async (config, items) => {
    const merge = node('flow/merge', { inputs: ['{{ trigger.people }}', '{{ trigger.totals }}'], ...config });
    expect(
      await outputOf(workflow({ merge }, 'start -> merge', gives('{{ steps.merge.items }}')), { people, totals }),
    ).toEqual(items);
  });

  test('blank keys match nothing, and their rows are kept by a full join', async () => {
    const inputs = [
      [
        { id: '', a: 1 },
        { id: ' ', a: 2 },
        { id: 0, a: 3 },
      ],
      [
        { id: '', b: 1 },
        { id: ' ', b: 2 },
        { id: '0', b: 3 },
      ],
      [{ id: null, c: 1 }],
    ];
    const merge = node('flow/merge', { inputs, mode: 'field', join: 'full' });
    expect(await outputOf(workflow({ merge }, 'start -> merge', gives('{{ steps.merge.items }}')))).toEqual([
      ...inputs[0].slice(0, 2),
      { id: '0', a: 3, b: 3 },
      ...inputs[1].slice(0, 2),
      ...inputs[2],
    ]);
  });
});

describe('waits', () => {
  test('events that come early are taken in order, and one that is sent twice counts once', async () => {
    const nodes = {
      gate: node('flow/wait-event', { event: 'go' }),
      l: loop({ items: [0, 0], collect: '{{ steps.w.payload }}' }),
      w: node('flow/wait-event', { event: 'n' }),
    };
    const started = await begin(workflow(nodes, 'start -> gate -> l.each -> w', gives('{{ steps.l.results }}')));
    const send = (name, payload, key) =>
      ok('POST', `/runs/${started.id}/events/${name}`, payload, {
        authorization: 'Bearer test-admin-key',
        'idempotency-key': key,
      });
    for (const [payload, key] of [
      [1, 'a'],
      [1, 'a'],
      [2, 'b'],
    ])
      await send('n', payload, key);
    await send('go', null, 'c');
    expect((await finish(started)).output).toEqual([1, 2]);
    expect((await api('POST', `/runs/${started.id}/events/n`, 3)).status).toBe(409);
  });

  test('a wait that times out leaves by its own port', async () => {
    const nodes = { w: node('flow/wait-event', { event: 'x', timeout: '5ms' }), came: set(1), late: set(2) };
    expect(await outputOf(workflow(nodes, 'start -> w -> came, w.timeout -> late'))).toEqual({ late: 2 });
  });

  test('a delay sleeps until its time, passes one that is gone, and refuses more than a year', async () => {
    const until = new Date(Date.now() + 86_400_000).toISOString();
    const delay = (config) => workflow({ d: node('flow/delay', config) }, 'start -> d');
    const sleeping = await begin(delay({ until }));
    await reaches(sleeping, 'waiting');
    expect((await stepsOf(sleeping)).d.wakesAt).toBe(until);
    const seconds = Math.floor(Date.parse(until) / 1000);
    const inSeconds = await begin(delay({ until: seconds }));
    await reaches(inSeconds, 'waiting');
    expect((await stepsOf(inSeconds)).d.wakesAt).toBe(new Date(seconds * 1000).toISOString());
    expect((await run(delay({ until: 30 }))).error.message).toMatch(/needs "for", or an "until" such as/);
    expect((await run(delay({ until: '2020-01-01' }))).status).toBe('succeeded');
    expect((await run(delay({ for: '{{ "400d" }}' }))).error.message).toMatch(/limit of 1 year/);
  });
});

describe('sub-workflows', () => {
  const call = (id, input) => node('flow/run-workflow', { workflow: id, input });
  const doubling = () =>
    publish(workflow({ d: node('flow/delay', { for: '1ms' }) }, 'start -> d', gives('{{ trigger.n * 2 }}')));

  test('each pass has a child of its own', async () => {
    const nodes = {
      l: loop({ items: [1, 2, 3], concurrency: 3, collect: '{{ steps.c.output }}' }),
      c: call(await doubling(), { n: '{{ loop.item }}' }),
    };
    expect(await outputOf(workflow(nodes, 'start -> l.each -> c', gives('{{ steps.l.results }}')))).toEqual([2, 4, 6]);
  });

  test("a child's failure is the step's, and a retry goes on inside the child", async () => {
    const service = fakeService((_, count) => (count === 2 ? 400 : 200));
    const child = await publish(
      workflow({ a: post(service.url, { s: 'a' }), b: post(service.url, { s: 'b' }) }, 'start -> a -> b'),
    );
    const failed = await run(workflow({ c: call(child) }, 'start -> c'));
    expect(failed.error.message).toMatch(/failed at "b".*400/);
    expect((await finish(await ok('POST', `/runs/${failed.id}/retry`))).status).toBe('succeeded');
    expect(service.calls.map(({ json }) => json.s)).toEqual(['a', 'b', 'b']);
  });

  test('a workflow that calls itself stops at the limit, and an unpublished one is named', async () => {
    const id = await create(workflow({}));
    expect((await run(workflow({ c: call(id) }, 'start -> c'))).error.message).toMatch(/no published workflow/);
    await save(id, workflow({ c: call(id) }, 'start -> c', { settings: { limits: { concurrency: 1 } } }));
    await ok('POST', `/workflows/${id}/publish`);
    expect((await ok('POST', `/workflows/${id}/runs?wait=100`)).error.message).toMatch(/limit of 10 levels/);
  });

  test("the step's timeout fails it, and cancels the child", async () => {
    const child = await publish(workflow({ w: node('flow/wait-event', { event: 'never' }) }, 'start -> w'));
    expect((await run(workflow({ c: { ...call(child), timeout: '20ms' } }, 'start -> c'))).error.message).toMatch(
      /timed out after 20ms/,
    );
    await expect.poll(() => listAll(`/runs?workflow=${child}`)).toMatchObject([{ status: 'cancelled' }]);
  });

  test('a retry straight after a cancel revives every child', async () => {
    const child = await publish(workflow({ w: node('flow/wait-event', { event: 'go' }) }, 'start -> w'));
    const started = await begin(
      workflow({ l: loop({ items: Array(25).fill(0), concurrency: 25 }), c: call(child) }, 'start -> l.each -> c'),
    );
    await reaches(started, 'waiting');
    await ok('POST', `/runs/${started.id}/cancel`);
    await ok('POST', `/runs/${started.id}/retry`);
    await reaches(started, 'waiting');
    await expect.poll(() => listAll(`/runs?workflow=${child}`)).toHaveLength(25);
    for (const { id } of await listAll(`/runs?workflow=${child}`)) await ok('POST', `/runs/${id}/events/go`);
    expect((await finish(started)).status).toBe('succeeded');
  });

  test('a cancel reaches a grandchild in mid-call', async () => {
    const service = fakeService(never);
    const grandchild = await publish(workflow({ a: post(service.url) }, 'start -> a'));
    const started = await begin(
      workflow({ c: call(await publish(workflow({ c: call(grandchild) }, 'start -> c'))) }, 'start -> c'),
    );
    await expect.poll(() => service.calls.length).toBe(1);
    await ok('POST', `/runs/${started.id}/cancel`);
    await expect.poll(() => listAll(`/runs?workflow=${grandchild}`)).toMatchObject([{ status: 'cancelled' }]);
  });

  test('a sequence fails at the first failure, unless it is told to go on', async () => {
    const [good, bad] = [
      await doubling(),
      await publish(workflow({ f: node('flow/fail', { message: 'No' }) }, 'start -> f')),
    ];
    const sequence = (continueOnFailure) =>
      workflow(
        { s: node('flow/run-sequence', { workflows: [good, bad, good], input: { n: 4 }, continueOnFailure }) },
        'start -> s',
        gives('{{ steps.s }}'),
      );
    expect(await statusesOf(await run(sequence(false)))).toMatchObject({ s: 'failed' });
    expect(await outputOf(sequence(true))).toMatchObject({
      succeeded: 2,
      failed: 1,
      total: 3,
      results: [{ output: 8 }, { error: { message: 'No' } }, { output: 8 }],
    });
    await expect.poll(() => listAll(`/runs?workflow=${good}`)).toHaveLength(3);
  });
});
