import { runDurableObjectAlarm, runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { publishMessage } from '../../engine/client/topics.ts';
import { FIRST_WORKSPACE } from '../../store/accounts.ts';
import { makeWorkspace } from '../../testing/accounts.ts';
import { adminKey, api, listAll, ok, outputOf, publish, save, stepsOf } from '../../testing/app.ts';
import { node, post, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { limits } from '../../workflow/limits.ts';
import { HANDOFFS_PER_ALARM } from './fan-out.ts';

const newTopic = () => `orders.${crypto.randomUUID()}`;
const on = (topic) => node('trigger/topic', { topic });
const subscriber = (topic, step = set('{{ trigger }}'), rest = {}) =>
  workflow({ t: on(topic), a: step }, 't -> a', rest);
const objectOf = (topic) => env.TOPICS.getByName(`${FIRST_WORKSPACE}/${topic}`);
const runSql = (topic, query) => runInDurableObject(objectOf(topic), (_, { storage }) => void storage.sql.exec(query));
const read = (topic, { id }) => ok('GET', `/topics/${topic}/messages/${id}`);
const statusesOf = async (topic, message) =>
  (await read(topic, message)).subscribers.map(({ status }) => status).sort();
const settles = (topic, message, statuses) => expect.poll(() => statusesOf(topic, message)).toEqual(statuses);

test('every subscriber gets a message once, also when the fan-out is done again after a crash', async () => {
  const [topic, service] = [newTopic(), fakeService()];
  const count = HANDOFFS_PER_ALARM + 2;
  const triggers = Object.fromEntries(Array.from({ length: count }, (_, index) => [`t${index}`, on(topic)]));
  const chains = Object.keys(triggers).map((id) => `${id} -> a`);
  await publish(workflow({ ...triggers, a: post(service.url, '{{ trigger }}') }, chains.join(',')));

  const keyed = { ...adminKey, 'idempotency-key': 'm1' };
  const [message, twin] = await Promise.all([1, 2].map(() => ok('POST', `/topics/${topic}`, { n: 1 }, keyed)));
  expect(twin).toEqual(message);
  await settles(topic, message, Array(count).fill('succeeded'));
  await runSql(topic, "update handoffs set state = 'pending'");
  await runDurableObjectAlarm(objectOf(topic));
  await settles(topic, message, Array(count).fill('succeeded'));
  expect(service.calls.map(({ json }) => json)).toEqual(Array(count).fill({ id: message.id, payload: { n: 1 } }));
});

test('a delayed message waits, and goes to whoever subscribes by then', async () => {
  const topic = newTopic();
  const later = await ok('POST', `/topics/${topic}?delay=1h`, 'later');
  const soon = await ok('POST', `/topics/${topic}?delay=200ms`, 'soon');
  const { publishedAt } = await read(topic, later);
  expect(Date.parse(later.deliverAt) - Date.parse(publishedAt)).toBe(3_600_000);
  await expect
    .poll(() => runInDurableObject(objectOf(topic), (_, { storage }) => storage.getAlarm()))
    .toBe(Date.parse(later.deliverAt));

  await publish(subscriber(topic));
  await runSql(topic, `update messages set dueAt = ${Date.now()}`);
  await runDurableObjectAlarm(objectOf(topic));
  await settles(topic, later, ['succeeded']);
  expect(await statusesOf(topic, soon)).toEqual([]);
});

test('a message stays to be retried: by the run that failed, once mended, and by a workflow that was off', async () => {
  const [topic, service] = [newTopic(), fakeService()];
  await publish(subscriber(topic, post(service.url)));
  const [broken, off] = [
    await publish(subscriber(topic, node('flow/fail', { message: 'no' }))),
    await publish(subscriber(topic)),
  ];
  await ok('PATCH', `/workflows/${off}`, { enabled: false });
  const message = await ok('POST', `/topics/${topic}`, 1);
  await settles(topic, message, ['failed', 'skipped', 'succeeded']);

  await save(broken, subscriber(topic));
  await ok('POST', `/workflows/${broken}/publish`);
  await ok('PATCH', `/workflows/${off}`, { enabled: true });
  await ok('POST', `/topics/${topic}/messages/${message.id}/retry`);
  await settles(topic, message, Array(3).fill('succeeded'));
  expect(service.calls).toHaveLength(1);
});

test('a step publishes a large payload, which stays in its workspace', async () => {
  const topic = newTopic();
  await publish(subscriber(topic, set('{{ trigger.payload.length }}')));
  const { headers } = await makeWorkspace();
  await ok('POST', `/topics/${topic}`, 'foreign', headers);
  const step = node('topics/publish', { topic, payload: '{{ trigger.text }}' });
  const { step: message } = await outputOf(workflow({ step }, 'start -> step'), { text: 'x'.repeat(300_000) });
  await settles(topic, message, ['succeeded']);
  const [{ subscribers }, ...others] = await listAll(`/topics/${topic}/messages`);
  expect([(await stepsOf({ id: subscribers[0].runId })).a.output, others]).toEqual([300_000, []]);
  expect((await api('GET', `/topics/${topic}/messages/${message.id}`, undefined, headers)).status).toBe(404);
});

test('a workflow with a limit gets its messages in order', async () => {
  const [topic, service] = [newTopic(), fakeService()];
  await publish(
    subscriber(topic, post(service.url, '{{ [trigger.payload] }}'), { settings: { limits: { concurrency: 1 } } }),
  );
  const numbers = [1, 2, 3, 4, 5, 6];
  for (const number of numbers) await ok('POST', `/topics/${topic}`, number);
  await expect.poll(() => service.calls.flatMap(({ json }) => json)).toEqual(numbers);
});

test('a workflow that sets itself off is stopped', async () => {
  const topic = newTopic();
  const id = await publish(subscriber(topic, node('topics/publish', { topic })));
  await publishMessage(env, { workspaceId: FIRST_WORKSPACE, topic, payload: null, hops: limits.topicHops - 2 });
  const errors = async () => (await listAll(`/runs?workflow=${id}`)).map(({ error }) => error?.message ?? null);
  await expect.poll(errors).toEqual([expect.stringContaining('100 times in a row'), null]);
});

test('an old message is cleared, and an empty topic stores nothing', async () => {
  const topic = newTopic();
  await ok('POST', `/topics/${topic}`, 1);
  await runSql(topic, 'update messages set dueAt = 1, routed = 1');
  await runDurableObjectAlarm(objectOf(topic));
  await expect.poll(() => runInDurableObject(objectOf(topic), (_, { storage }) => [...storage.kv.list()])).toEqual([]);
  expect(await listAll(`/topics/${topic}/messages`)).toEqual([]);
});

test.each([
  ['/topics/a%2Fb', /topic's name/],
  ['/topics/a?delay=soon', /"soon" is not a delay/],
  ['/topics/a?delay=400d', /1 year/],
])('%s is refused', async (path, reason) => {
  const { status, json } = await api('POST', path, {});
  expect([status, json.error.message]).toEqual([400, expect.stringMatching(reason)]);
});
