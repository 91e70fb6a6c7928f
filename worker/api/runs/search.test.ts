import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { create, finish, listAll, ok, publish, run } from '../../testing/app.ts';
import { webhook, workflow } from '../../testing/documents.ts';
import { useSettings } from '../../testing/settings.ts';
import { deliver, JSON_TYPE } from '../../triggers/testing/hooks.ts';

const titled = (title, nodes = {}) => workflow(nodes, '', { settings: { title } });
const search = async (id, text) =>
  (await listAll(`/runs?workflow=${id}&q=${encodeURIComponent(text)}`)).map(({ title }) => title);
const indexed = (id, count) => expect.poll(async () => (await listAll(`/runs?workflow=${id}`)).length).toBe(count);

async function runAll(id, inputs) {
  const runs = [];
  for (const input of inputs) runs.push(await finish(await ok('POST', `/workflows/${id}/runs`, { input })));
  await indexed(id, inputs.length);
  return runs;
}

test('a run is found by its title, by a value anywhere in its payload and by its id, whatever the case', async () => {
  const id = await create(titled('Order {{ trigger.id }}'));
  const [first] = await runAll(id, [
    { id: 'A-1', essay: 'word '.repeat(5000), lines: Array(50_000).fill(1), to: { street: 'Große  Straße', n: 90210 } },
    { id: 'B-2', note: "100%_sure' --", city: 'ΟΔΟΣ Köln' },
  ]);
  expect(first.title).toBe('Order A-1');
  for (const text of ['order a-1', 'GROSSE strasse', '90210', 'word word', first.id, `#${first.id.slice(0, 6)}`])
    expect(await search(id, text), text).toEqual(['Order A-1']);
  for (const text of ['%', '_', "sure' --", 'οδος', 'ko\u0308ln'])
    expect(await search(id, text), text).toEqual(['Order B-2']);
  for (const text of ['street', 'b-2 100']) expect(await search(id, text), text).toEqual([]);

  const page = await ok('GET', `/runs?workflow=${id}&q=order&limit=1`);
  const rest = await ok('GET', `/runs?workflow=${id}&q=order&limit=1&cursor=${page.next}`);
  expect([page.items[0].title, rest.items[0].title, rest.next]).toEqual(['Order B-2', 'Order A-1', null]);
});

test("a webhook's run is found by its body and not by its headers", async () => {
  const id = await publish(titled('{{ trigger.method }}', { hook: webhook() }));
  await deliver(id, '{"email": "ann@example.com"}', { ...JSON_TYPE, 'x-agent': 'sender-9' });
  await indexed(id, 1);
  expect([await search(id, 'ANN@'), await search(id, 'sender-9')]).toEqual([['POST'], []]);
});

test.each([
  ['{{ trigger.no.such }}', null],
  ['Order {{ trigger.missing }}', null],
  ['{{ steps.a }} {{ (', null],
  ['{{ (() => { for (;;); })() }}', null],
  ['!a!\n {{ trigger.n + 1 }}', '!a! 8'],
  ['{{ "😀".repeat(500) }}', `${'😀'.repeat(99)}…`],
])('the title %j is %j, and the run goes on', async (title, expected) => {
  expect(await run(titled(title), { n: 7 })).toMatchObject({ status: 'succeeded', title: expected });
});

test('a title that reads more than the trigger is warned of', async () => {
  const { issues } = await ok('POST', '/validate', titled('{{ vars.shop }}'));
  expect(issues).toMatchObject([{ field: 'settings.title', severity: 'warning' }]);
});

test('with run data encrypted, nothing of the payload is stored readable, and titles are still found', async () => {
  useSettings({ RUNNEL_RUN_DATA_KEY: 'first' });
  const id = await create(titled('For {{ trigger.name }}'));
  const [ran] = await runAll(id, [{ name: 'private-ann', card: 'private-4242' }, { name: 'bo' }]);
  const { results } = await env.DB.prepare('select * from runs where workflow_id = ?').bind(id).all();
  const rows = await runInDurableObject(env.RUNS.getByName(ran.id), (_, { storage }) => [...storage.kv.list()]);
  expect(JSON.stringify([results, rows])).not.toContain('private-');
  expect([await search(id, 'private-ANN'), await search(id, 'private-4242')]).toEqual([['For private-ann'], []]);

  env.RUNNEL_RUN_DATA_KEY = 'another';
  expect(await search(id, '')).toEqual([null, null]);
});
