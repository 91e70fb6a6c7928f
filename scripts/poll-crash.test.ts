import { expect, onTestFinished, test } from 'vitest';
import { seeded } from '../worker/engine/testing/random-workflow.ts';
import { node, post, workflow } from '../worker/testing/documents.ts';
import { startInstance } from './testing/instance.ts';
import { startReceiver } from './testing/receiver.ts';

const ITEMS = Number(process.env.POLL_BURST ?? 200);
const PAGE_SIZE = ITEMS / 10;

test(`a burst of ${ITEMS} items starts one run for each, through three kills`, { timeout: 600_000 }, async () => {
  const random = seeded(3);
  let rows = [];
  const shuffle = () => {
    const places = Array.from({ length: ITEMS }, (_, id) => ({ id, place: random.below(ITEMS) }));
    rows = places.sort((a, b) => a.place - b.place).map(({ id }) => ({ id }));
  };

  // A kill comes from inside a request of the app's, so it always meets work under way.
  let trap;
  async function killWhen(isTime) {
    const { promise, resolve } = Promise.withResolvers();
    trap = async (progress) => {
      if (!isTime(progress)) return;
      trap = undefined;
      resolve(await app.kill());
    };
    await promise;
    shuffle();
  }
  const feed = await startReceiver(async ({ url }) => {
    const offset = Number(new URLSearchParams(url.split('?')[1]).get('offset'));
    await trap?.({ offset });
    return { body: rows.slice(offset, offset + PAGE_SIZE) };
  });
  const sink = await startReceiver((_, effects) => trap?.({ effects }));
  const app = await startInstance();
  onTestFinished(() => app.stop().then(feed.stop).then(sink.stop));

  const poll = node('trigger/poll', { url: feed.url, paging: { by: 'offset', parameter: 'offset' }, every: '5s' });
  const effect = post(sink.url, '{{ trigger }}', { retry: { attempts: 10, delay: '10ms' } });
  const id = await app.publish(workflow({ t: poll, effect }, 't -> effect'));
  const trigger = `/workflows/${id}/triggers/t`;
  await app.api('POST', `${trigger}/poll`);

  shuffle();
  await killWhen(({ offset }) => offset >= ITEMS / 2);
  for (const share of [0.1, 0.4]) {
    await Promise.all([killWhen(({ effects }) => effects >= ITEMS * share), app.boot().catch(() => undefined)]);
  }
  await app.boot();

  // Nothing asks after the trigger until every item has come, so it has to go on by itself.
  const arrived = () => new Set(sink.calls.map(({ json }) => json.id)).size;
  await expect.poll(arrived, { timeout: 500_000, interval: 200 }).toBe(ITEMS);
  expect(await app.api('POST', `${trigger}/poll`)).toEqual({ started: 0 });
  await expect.poll(async () => (await app.api('GET', trigger)).poll.waiting).toBe(0);
  // Each run has a key of its own, which an effect that a kill repeats keeps.
  expect(new Set(sink.calls.map(({ headers }) => headers['idempotency-key'])).size).toBe(ITEMS);
});
