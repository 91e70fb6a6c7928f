import { runDurableObjectAlarm, runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { describe, expect, test } from 'vitest';
import { api, connect, create, ok, save, tick } from '../../testing/app.ts';
import { node, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { useSettings } from '../../testing/settings.ts';
import { publishTrigger, sourceOfTrigger } from '../testing/sources.ts';
import { SeenItems } from './seen-items.ts';
import { backoffMs } from './state.ts';

const documentFor = (config, rest) =>
  workflow({ t: node('trigger/poll', { every: '1d', ...config }, rest), a: set(1) }, 't -> a');
const withIds = (...ids) => ids.map((id) => ({ id }));

async function watch(rows, config = {}, rest = {}) {
  const list = { rows };
  const service = fakeService(() => ({ rows: list.rows }));
  const settings = { url: service.url, items: 'rows', ...config };
  return Object.assign(list, { service, settings }, await publishTrigger(documentFor(settings, rest)));
}

/** Lets the trigger's interval pass, and rings its alarm. */
async function passInterval(id) {
  const source = await sourceOfTrigger(id);
  await runInDurableObject(source, (_, { storage: { kv } }) => kv.put('state', { ...kv.get('state'), lastAt: 1 }));
  await runDurableObjectAlarm(source);
}

describe('a poll', () => {
  test('records what is there when it is published, and then starts each new item once, in any order', async () => {
    const list = await watch(withIds(5));
    list.rows = [{ id: 7, note: 'é😀' }, { id: 5, note: 'edited' }, { id: 2 }];
    expect(await list.poll()).toBe(2);
    list.rows = withIds('7', 1);
    expect(await list.poll()).toBe(1);
    list.rows = withIds(5, 2, 1);
    expect(await list.poll()).toBe(0);
    expect(await list.inputs(3)).toEqual(expect.arrayContaining([{ id: 7, note: 'é😀' }, { id: 2 }, { id: 1 }]));
    expect(await list.state()).toMatchObject({ poll: { by: 'polling', found: 0, waiting: 0, error: null } });
  });

  test('comes round by its own alarm, and not before its time', async () => {
    const list = await watch([]);
    list.rows = ['a'];
    await runDurableObjectAlarm(await sourceOfTrigger(list.id));
    expect(list.service.calls).toHaveLength(1);
    await passInterval(list.id);
    expect(await list.inputs(1)).toEqual(['a']);
    const { nextAt, poll } = await list.state();
    expect(Date.parse(nextAt) - Date.parse(poll.lastAt)).toBe(86_400_000);
  });

  test('with a version, starts for each change, also one back to an earlier value', async () => {
    const list = await watch([{ id: 1, state: { a: 1, b: 2 } }], { version: 'state' });
    const counts = [];
    for (const state of [{ b: 2, a: 1 }, 'shut', { a: 1, b: 2 }, 'shut']) {
      list.rows = [{ id: 1, state }];
      counts.push(await list.poll());
    }
    expect(counts).toEqual([0, 1, 1, 1]);
    await list.inputs(3);
  });

  test('reads more pages than one invocation may, and loses nothing when a page fails', async () => {
    let [count, broken] = [0, undefined];
    const service = fakeService(({ url }) => {
      const page = Number(url.searchParams.get('page'));
      return page === broken ? 503 : withIds(page).filter(() => page <= count);
    });
    const list = await publishTrigger(documentFor({ url: service.url, paging: { by: 'page', parameter: 'page' } }));
    [count, broken] = [60, 4];
    expect((await api('POST', `${list.path}/poll`)).json.error.message).toContain('answered 503');
    await list.inputs(3);
    broken = undefined;
    expect(await list.poll()).toBe(57);
    expect(new Set((await list.inputs(60)).map(({ id }) => id)).size).toBe(60);
  });

  test('polled twice at once, starts an item once', async () => {
    const list = await watch([]);
    list.rows = withIds(1, 2, 3);
    expect((await Promise.all([list.poll(), list.poll()])).sort()).toEqual([0, 3]);
    await list.inputs(3);
  });

  test('keeps an item that is larger than a row whole, under encryption too', async () => {
    useSettings({ RUNNEL_RUN_DATA_KEY: 'a-key-for-run-data-0123456789abcdef' });
    const list = await watch([]);
    list.rows = [{ id: 1, text: '😀é'.repeat(450_000) }];
    await list.poll();
    expect((await list.inputs(1))[0].text === list.rows[0].text).toBe(true);
  });

  test('backs off while it fails, shows why, and masks the key', async () => {
    const service = fakeService(() => []);
    const connection = await connect('http-bearer', { baseUrl: service.url, token: 'token-12345678' });
    const list = await publishTrigger(documentFor({ url: '/orders', every: '10m' }, { connection }));
    const waits = [];
    for (const headers of [{}, {}, {}, { 'retry-after': '7200' }]) {
      service.answer = (call) => Response.json({ saw: call.headers.authorization }, { status: 429, headers });
      await passInterval(list.id);
      const { nextAt, poll } = await list.state();
      expect(poll.error).toContain('Bearer [secret]');
      waits.push((Date.parse(nextAt) - Date.parse(poll.lastAt)) / 60_000);
    }
    expect(waits).toEqual([20, 40, 60, 120]);
    service.answer = ({ headers }) => [{ id: 1, saw: headers.authorization }];
    await list.poll();
    expect(await list.inputs(1)).toEqual([{ id: 1, saw: 'Bearer [secret]' }]);
    expect((await list.state()).poll).toMatchObject({ error: null, failures: 0 });
    expect(backoffMs(86_400_000, 5000)).toBe(86_400_000);
  });

  test('starts nothing for what was there, though its first poll failed', async () => {
    const service = fakeService(() => 500);
    const list = await publishTrigger(documentFor({ url: service.url }));
    expect((await list.state()).poll.error).toContain('answered 500');
    service.answer = () => withIds(1, 2);
    expect(await list.poll()).toBe(0);
  });

  test.each([
    [[{ key: 1 }], {}, 'no text or number at "id" to serve as its id. Its fields are key'],
    [
      [
        { id: 1, n: 1 },
        { id: 1, n: 2 },
      ],
      {},
      'Two different items have the id 1',
    ],
    [withIds(1), { version: 'updated' }, 'No item has a version at "updated"'],
    [withIds(1), { items: 'data' }, `the list's path: "rows"`],
  ])('refuses %j with %j', async (rows, config, reason) => {
    expect((await (await watch(rows, config)).state()).poll.error).toContain(reason);
  });
});

describe('a published poll', () => {
  test('rests while it is off, and catches up when it is on', async () => {
    const list = await watch([]);
    await ok('PATCH', list.path, { enabled: false });
    list.rows = withIds(1);
    await passInterval(list.id);
    expect([(await api('POST', `${list.path}/poll`)).status, list.service.calls.length]).toEqual([409, 1]);
    await ok('PATCH', list.path, { enabled: true });
    expect(await list.inputs(1)).toEqual(withIds(1));
  });

  test('keeps its place through a publish, unless its settings change', async () => {
    const list = await watch([]);
    async function republish(config) {
      await save(list.id, documentFor({ ...list.settings, ...config }));
      await ok('POST', `/workflows/${list.id}/publish`);
    }
    const first = await sourceOfTrigger(list.id);
    list.rows = withIds(1);
    await republish({ every: '2d' });
    expect(await list.poll()).toBe(1);
    list.rows = withIds(1, 2);
    await republish({ url: `${list.service.url}/other` });
    expect(await list.poll()).toBe(0);
    await expect.poll(() => runInDurableObject(first, (_, { storage }) => [...storage.kv.list()])).toEqual([]);
  });

  test('is set up by the cron tick if its source never heard of the publish', async () => {
    const service = fakeService(() => []);
    const { TRIGGER_SOURCES } = env;
    useSettings({ TRIGGER_SOURCES: undefined });
    const list = await publishTrigger(documentFor({ url: service.url }));
    Object.assign(env, { TRIGGER_SOURCES });
    expect(service.calls).toHaveLength(0);
    await tick(Date.now());
    await expect.poll(async () => (await list.state()).poll?.lastAt).toBeTruthy();
  });

  test('leaves nothing behind when its workflow is deleted', async () => {
    const list = await watch(withIds(1));
    const source = await sourceOfTrigger(list.id);
    await ok('DELETE', `/workflows/${list.id}`);
    const stored = async (_, { storage }) => [await storage.getAlarm(), ...storage.kv.list()];
    await expect.poll(() => runInDurableObject(source, stored)).toEqual([null]);
    expect(await sourceOfTrigger(list.id)).toBeUndefined();
  });
});

test('a test gives an item by the draft, and moves nothing', async () => {
  const list = await watch([]);
  list.rows = withIds(1, 2);
  expect(await ok('POST', `${list.path}/test`)).toEqual({ found: 2, output: { id: 2 } });
  await save(list.id, documentFor({ ...list.settings, id: 'key' }));
  expect((await api('POST', `${list.path}/test`)).json.error.message).toContain('at "key"');
  expect(await list.poll()).toBe(2);
});

test('publishing refuses polls that are too close, and warns of a template', async () => {
  const id = await create(documentFor({ url: 'https://a.test/{{ vars.x }}', every: '1s' }));
  expect((await api('POST', `/workflows/${id}/publish`)).json.error.message).toContain('at least 5s apart');
  const { issues } = await ok('POST', '/validate', documentFor({ url: 'https://a.test/{{ vars.x }}' }));
  expect(issues).toMatchObject([{ field: 'url', severity: 'warning' }]);
});

test('an item is forgotten only once it is unlisted and 100,000 newer ones have come', async () => {
  const newIds = await runInDurableObject(env.TRIGGER_SOURCES.getByName(crypto.randomUUID()), (_, { storage }) => {
    const seen = new SeenItems(storage);
    function pollAt(count, ...ids) {
      storage.kv.put('seen-count', count);
      const found = seen.record(ids.map((id) => ({ id, version: '' })));
      seen.prune(seen.generation);
      return found.map(({ id }) => id);
    }
    pollAt(9000, 'listed', 'back', 'gone');
    pollAt(109_003, 'listed');
    return [pollAt(109_003, 'back'), pollAt(130_000, 'listed'), pollAt(130_000, 'listed', 'back', 'gone')];
  });
  expect(newIds).toEqual([[], [], ['gone']]);
});
