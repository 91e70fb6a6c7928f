import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { codecFor } from '../../worker/engine/registry/codecs.ts';
import { api, begin, finish, ok, reaches, run, stepsOf } from '../../worker/testing/app.ts';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { useSettings } from '../../worker/testing/settings.ts';

const MARK = 'private-é-';
/** One for each place that a value can be stored: inside its step's row, in a row of its own, and in R2. */
const SIZES = [1, 1000, 40_000];

const stubOf = ({ id }) => env.RUNS.get(env.RUNS.idFromName(id));

async function allThatIsStored(ofRun) {
  const rows = await runInDurableObject(stubOf(ofRun), (_, { storage }) => JSON.stringify([...storage.kv.list()]));
  const { workspaceId } = await runInDurableObject(stubOf(ofRun), (_, { storage }) => storage.kv.get('run'));
  const { objects } = await env.FILES.list({ prefix: `${workspaceId}/runs/${ofRun.id}/` });
  return [rows, ...(await Promise.all(objects.map(async ({ key }) => (await env.FILES.get(key)).text())))];
}

/** As a deploy with new settings does. */
async function restart(ofRun, key) {
  env.RUNNEL_RUN_DATA_KEY = key;
  await runInDurableObject(stubOf(ofRun), (_, state) => state.abort('restart')).catch(() => undefined);
}

const copying = () =>
  workflow(
    Object.fromEntries(SIZES.map((_, index) => [`c${index}`, set(`{{ trigger[${index}] }}`)])),
    'start -> c0 -> c1 -> c2',
  );

test('values are stored in the clear by default, and nowhere once there is a key', async () => {
  const input = SIZES.map((size) => MARK.repeat(size));
  const plain = await allThatIsStored(await run(copying(), input));
  expect(plain.length).toBeGreaterThan(1);
  expect(plain.every((text) => text.includes(MARK))).toBe(true);

  useSettings({ RUNNEL_RUN_DATA_KEY: 'first' });
  const encrypted = await run(copying(), input);
  const stored = await allThatIsStored(encrypted);
  expect([stored.length, stored.some((text) => text.includes(MARK))]).toEqual([plain.length, false]);
  await restart(encrypted, 'first');
  const { c0, c1, c2 } = await stepsOf(encrypted);
  expect([c0.output, c1.output, c2.output]).toEqual(input);
});

test('a run goes on through turning encryption on, a new key, and turning it off', async () => {
  useSettings({ RUNNEL_RUN_DATA_KEY: '' });
  const wait = (event) => node('flow/wait-event', { event });
  const output = '{{ [trigger, steps.a.payload, steps.b.payload, steps.c.payload] }}';
  const begun = await begin(
    workflow({ a: wait('a'), b: wait('b'), c: wait('c') }, 'start -> a -> b -> c', { output }),
    0,
  );
  for (const [event, keyring] of [
    ['a', 'first'],
    ['b', 'second,first'],
    ['c', 'off,second,first'],
  ]) {
    await reaches(begun, 'waiting');
    await restart(begun, keyring);
    await ok('POST', `/runs/${begun.id}/events/${event}`, MARK + event);
  }
  expect((await finish(begun)).output).toEqual([0, `${MARK}a`, `${MARK}b`, `${MARK}c`]);

  await restart(begun, 'second');
  const { status, json } = await api('GET', `/runs/${begun.id}/steps/a`);
  expect([status, json.error.message]).toEqual([409, expect.stringMatching(/No key in RUNNEL_RUN_DATA_KEY opens it/)]);
});

test("one run's value does not open as another's", async () => {
  const settings = { RUNNEL_RUN_DATA_KEY: 'first' };
  const text = await codecFor(settings, 'one').encode('1');
  expect(await codecFor(settings, 'one').decode(text)).toBe('1');
  await expect(codecFor(settings, 'two').decode(text)).rejects.toThrow(/cannot be read/);
  await expect(codecFor(settings, 'one', []).decode(text)).rejects.toThrow(/no longer installed/);
});
