import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { asks } from '../plugins/_models/testing/mock-model.ts';
import { seeded } from '../worker/engine/testing/random-workflow.ts';
import { node, post, webhook, workflow } from '../worker/testing/documents.ts';
import { startInstance } from './testing/instance.ts';
import { startModel } from './testing/model-server.ts';
import { startReceiver } from './testing/receiver.ts';

const KILLS = 20;
const SENDERS = 4;
const DELIVERIES_PER_LIFE = 24;
const EFFECTS = ['first', 'item-1', 'item-2', 'child', 'last'];

const ROUNDS = 2;

/** An agent that calls a tool twice in each of two rounds and then answers, with the services that watch it. */
async function startAgentServices(app, pause) {
  // For each order, what arrived: a turn is the stage 0, 2 or 4, and the calls that it asked for are the next.
  const arrivals = new Map();
  const arrive = (order, arrival) => arrivals.set(order, [...(arrivals.get(order) ?? []), arrival]);
  const model = await startModel(app, 'model', async ({ messages }, answerId) => {
    const order = Number(messages[0].text);
    const stage = messages.length - 1;
    arrive(order, { stage, name: `turn ${stage}` });
    await pause();
    const call = (side) => ['note', { order, stage: stage + 1, side, answerId }];
    return stage === 2 * ROUNDS ? 'Done' : asks(call('left'), call('right'));
  });
  const tool = await startReceiver(({ json: { order, stage, side, answerId }, headers }) => {
    arrive(order, { stage, name: `${side} ${stage}`, identity: `${answerId} ${headers['idempotency-key']}` });
    return pause();
  });
  const retry = { attempts: KILLS + 2, delay: '10ms' };
  const config = { model: 'mock', prompt: '{{ trigger.body.order }}', tools: [{ port: 'note', result: 'Noted' }] };
  const countDistinct = (list) => new Set(list.map(({ name, identity }) => `${name} ${identity}`)).size;

  return {
    nodes: {
      helper: node('ai/agent', config, { connection: 'model', retry }),
      note: post(tool.url, '{{ tool.input }}', { retry }),
    },
    stop: () => [model.stop(), tool.stop()],
    /** Only what was in flight may come again: never an earlier stage, and a call never from another answer or key. */
    expectNothingFinishedRepeated(order) {
      const stages = arrivals.get(order).map(({ stage }) => stage);
      expect(stages).toEqual(stages.toSorted());
      expect(countDistinct(arrivals.get(order))).toBe(3 * ROUNDS + 1);
    },
    countRepeats: () => [...arrivals.values()].reduce((total, list) => total + list.length - countDistinct(list), 0),
  };
}

test(`${KILLS} kills under load lose no acknowledged run, strand none, and keep one key for each effect`, {
  timeout: 600_000,
}, async () => {
  const random = seeded(5);
  const receiver = await startReceiver(() => sleep(random.below(40)));
  const app = await startInstance();
  const agent = await startAgentServices(app, () => sleep(random.below(40)));
  onTestFinished(() => app.stop().then(receiver.stop).then(agent.stop));

  const effect = (name, order = '{{ trigger.body.order }}') =>
    post(receiver.url, { order, name }, { retry: { attempts: KILLS + 2, delay: '10ms' } });
  const child = await app.publish(workflow({ a: effect('child', '{{ trigger }}') }, 'start -> a'));
  const nodes = {
    hook: webhook({ respond: 'ack' }),
    first: effect('first'),
    l: node('flow/loop', { items: [1, 2], concurrency: 2 }),
    item: effect('item-{{ loop.item }}'),
    pause: node('flow/delay', { for: '50ms' }),
    call: node('flow/run-workflow', { workflow: child, input: '{{ trigger.body.order }}' }),
    last: effect('last'),
    ...agent.nodes,
  };
  const id = await app.publish(
    workflow(
      nodes,
      'hook -> first -> l.each -> item, first -> pause -> call -> last, l.done -> last, hook -> helper, helper.note -> note, helper.done -> last',
    ),
  );

  const acknowledged = new Map();
  let sent = 0;
  for (let life = 1; life <= KILLS; life++) {
    // The kill comes after a seeded number of answers, with other deliveries and runs under way.
    const killAt = acknowledged.size + 2 + random.below(8);
    const { promise: isTime, resolve } = Promise.withResolvers();
    const senders = Array.from({ length: SENDERS }, async () => {
      for (let count = 0; count < DELIVERIES_PER_LIFE / SENDERS; count++) {
        const order = sent++;
        const init = {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ order }),
        };
        const answer = await fetch(`${app.url}/hooks/${id}/hook`, init)
          .then((response) => response.json())
          .catch(() => undefined);
        if (answer?.runId) acknowledged.set(order, answer.runId);
        if (acknowledged.size >= killAt) resolve();
      }
    });
    await Promise.race([isTime, Promise.all(senders)]);
    await sleep(random.below(150));
    await app.kill();
    await Promise.all(senders);
    await app.boot();
  }

  // Nothing asks after the runs until their last effect has come, so each has to go on by itself.
  const callsOf = (order) => receiver.calls.filter(({ json }) => json.order === order);
  const unfinished = () =>
    [...acknowledged.keys()].filter((order) => !callsOf(order).some(({ json }) => json.name === 'last'));
  await expect.poll(unfinished, { timeout: 180_000 }).toEqual([]);

  for (const [order, runId] of acknowledged) {
    expect(await app.api('GET', `/runs/${runId}?wait=60`)).toMatchObject({ status: 'succeeded' });
    const keyed = new Set(callsOf(order).map(({ json, headers }) => `${json.name} ${headers['idempotency-key']}`));
    agent.expectNothingFinishedRepeated(order);
    expect([...keyed].map((entry) => entry.split(' ')[0]).sort()).toEqual(EFFECTS.toSorted());
  }
  const keys = new Set(receiver.calls.map(({ headers }) => headers['idempotency-key']));
  expect(keys.size).toBe(new Set(receiver.calls.map(({ text }) => text)).size);
  expect(acknowledged.size).toBeGreaterThanOrEqual(2 * KILLS);
  // Otherwise no kill met an effect in flight, and the test has shown nothing.
  expect(receiver.calls.length).toBeGreaterThan(keys.size);
  expect(agent.countRepeats()).toBeGreaterThan(0);
  console.log(
    `${acknowledged.size} runs acknowledged, ${keys.size} effects, ${receiver.calls.length - keys.size} repeated under the same key, ${agent.countRepeats()} turns and tool calls of agents redone`,
  );
});
