import { runDurableObjectAlarm, runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { describe, expect, test, vi } from 'vitest';
import { asks, resultsIn } from '../../../plugins/_models/testing/mock-model.ts';
import { derivedId } from '../../store/ids.ts';
import { api, begin, create, finish, ok, outputOf, reaches, run, save, stepsOf } from '../../testing/app.ts';
import { node, post, quickRetry, set, workflow } from '../../testing/documents.ts';
import { agentWith, fakeModel, inTurns, refundTool } from '../../testing/models.ts';
import { fakeService } from '../../testing/service.ts';
import { useSettings } from '../../testing/settings.ts';

const refund = (order) => ['refund', { order }];
const refunds = () => fakeService(({ json }) => ({ refunded: json.order }));
const ANSWER = { output: '{{ steps.helper }}' };

const withPay = (model, service, config, rest) =>
  workflow(
    { helper: agentWith(model, config, rest), pay: post(service.url, '{{ tool.input }}', quickRetry(1)) },
    'start -> helper, helper.refund -> pay',
    ANSWER,
  );

const withApproval = (model, service, { more = {}, edges = '', config, wait } = {}) =>
  workflow(
    {
      helper: agentWith(model, config),
      ask: node('flow/approval', { message: 'Refund {{ tool.input.order }}?', ...wait }),
      pay: post(service.url, '{{ tool.input }}'),
      ...more,
    },
    `start -> helper, helper.refund -> ask, ask.approved -> pay${edges}`,
    ANSWER,
  );

const decide = ({ id }, key, decision) => ok('POST', `/runs/${id}/steps/${encodeURIComponent(key)}/decision`, decision);
const retry = async ({ id }, body = {}) => finish(await ok('POST', `/runs/${id}/retry`, body));
const restart = ({ id }) =>
  runInDurableObject(env.RUNS.getByName(id), (_, state) => state.abort('Restarted by a test')).catch(() => {});

describe('tools', () => {
  test('the calls of a turn run side by side, and their results go back together and in order', async () => {
    const bothArrived = Promise.withResolvers();
    const service = fakeService(async ({ json }, count) => {
      if (count === 2) bothArrived.resolve();
      await bothArrived.promise;
      return { refunded: json.order };
    });
    const model = await fakeModel(inTurns(asks(refund('A'), refund('B')), 'Both done'));
    const finished = await run(withPay(model, service));
    expect(finished.output).toEqual({ text: 'Both done', turns: 2, usage: { inputTokens: 20, outputTokens: 10 } });
    expect(model.requests[1].messages.map(({ role }) => role)).toEqual(['user', 'assistant', 'tool']);
    expect(resultsIn(model.requests[1])).toEqual(['{"refunded":"A"}', '{"refunded":"B"}']);

    const steps = await stepsOf(finished);
    expect(Object.keys(steps)).toEqual([
      'start',
      'helper',
      'helper[0]/helper',
      'helper[1]/pay',
      'helper[2]/pay',
      'helper[3]/helper',
    ]);
    expect(steps['helper[3]/helper'].output.usage).toEqual({ inputTokens: 10, outputTokens: 5 });
    expect(steps.helper.attempts).toBe(1);
  });

  test('whatever goes wrong with a call is its result, and the other calls are run', async () => {
    const service = fakeService(({ json }) => ({ lost: 500, huge: 'x'.repeat(200_001) })[json.order] ?? 'fine');
    const calls = [
      ['refund', {}],
      refund(7),
      ['refund', '{"order":'],
      ['delete', {}],
      refund('lost'),
      refund('huge'),
      refund('A'),
    ];
    const model = await fakeModel(inTurns(asks(...calls), 'Sorry'));
    expect((await outputOf(withPay(model, service))).text).toBe('Sorry');
    expect(resultsIn(model.requests[1])).toEqual([
      expect.stringMatching(/^Error: The arguments do not fit.*"order"/),
      expect.stringMatching(/^Error: The arguments do not fit.*"order".*Expected "string"/),
      'Error: The arguments are not valid JSON',
      'Error: There is no tool "delete". The tools are: refund',
      expect.stringMatching(/^Error: .*answered 500/),
      expect.stringMatching(/^Error: The tool ran, but its result has 200003 characters/),
      'fine',
    ]);
    expect(service.calls.map(({ json }) => json.order).sort()).toEqual(['A', 'huge', 'lost']);
  });

  test('only the called tool runs, and its result is its last step, or a template alone', async () => {
    const tools = [
      { port: 'double' },
      { port: 'echo', result: '{{ tool.name }}: {{ tool.input.n }}' },
      { port: 'broken', result: '{{ tool.input.a.b }}' },
      { port: 'unused' },
    ];
    const model = await fakeModel(inTurns(asks(['double', { n: 2 }], ['echo', { n: 3 }], ['broken', {}]), 'Done'));
    const nodes = { helper: agentWith(model, { tools }), a: set('{{ tool.input.n }}'), b: set('{{ steps.a * 2 }}') };
    const edges = 'start -> helper, helper.double -> a -> b, helper.unused -> never';
    const finished = await run(workflow({ ...nodes, never: set(0) }, edges));
    expect(resultsIn(model.requests[1])).toEqual(['4', 'echo: 3', expect.stringMatching(/^Error: The tool ran, but/)]);
    expect(Object.keys(await stepsOf(finished)).filter((key) => key.includes('never'))).toEqual([]);
  });

  test('an agent can be in a loop and in a tool, and its tools can hold loops', async () => {
    const lastResult = (request) => request.messages.at(-1).results?.[0].text;
    const outer = await fakeModel((request) => lastResult(request) ?? asks(['delegate', { task: 'T' }]));
    const inner = await fakeModel((request) => lastResult(request) ?? asks(['count', { to: [1, 2] }]));
    const nodes = {
      people: node('flow/loop', { items: ['ann', 'bo'], concurrency: 2, collect: '{{ steps.lead.text }}' }),
      lead: agentWith(outer, { tools: [{ port: 'delegate', result: '{{ steps.aide.text }}' }] }),
      aide: agentWith(inner, { prompt: '{{ loop.item }} {{ tool.input.task }}', tools: [{ port: 'count' }] }),
      numbers: node('flow/loop', {
        items: '{{ tool.input.to }}',
        collect: '{{ steps.people.item }}{{ steps.lead.input.task }}{{ loop.item }}{{ tool.name }}',
      }),
    };
    const edges = 'start -> people, people.each -> lead, lead.delegate -> aide, aide.count -> numbers';
    const { people } = await outputOf(workflow(nodes, edges));
    expect(people.results.map(JSON.parse)).toEqual([
      { results: ['annT1count', 'annT2count'] },
      { results: ['boT1count', 'boT2count'] },
    ]);
    expect(inner.requests.map(({ messages }) => messages[0].text).sort()).toEqual(['ann T', 'ann T', 'bo T', 'bo T']);
  });
});

describe('approvals', () => {
  test.each(['anthropic', 'gemini', 'openai', 'openrouter'])(
    'on %s each call has one result, and signed reasoning outlasts a restart',
    async (type) => {
      const service = refunds();
      const model = await fakeModel(inTurns(asks(refund('A'), refund('B')), 'One of two'), type);
      const started = await begin(withApproval(model, service));
      await reaches(started, 'waiting');
      await decide(started, 'helper[1]/ask', { approved: true });
      await expect.poll(async () => (await stepsOf(started))['helper[1]/pay']?.status).toBe('succeeded');
      await reaches(started, 'waiting');
      await restart(started);
      await decide(started, 'helper[2]/ask', { approved: false, comment: 'Too old' });
      expect((await finish(started)).output.text).toBe('One of two');
      expect(resultsIn(model.requests[1])).toEqual([
        '{"refunded":"A"}',
        expect.stringContaining('A person rejected this call, so it was not carried out: Too old'),
      ]);
      expect([model.calls.length, service.calls.length]).toEqual([2, 1]);
    },
  );

  test.each([
    [{}, 'Error: Nobody approved this call in time, so it was not carried out'],
    [{ more: { late: set('Later') }, edges: ', ask.timeout -> late' }, expect.stringMatching(/Nobody approved/)],
    [
      { more: { late: set('Later') }, edges: ', ask.timeout -> late', config: { tools: [{ port: 'refund' }] } },
      'Later',
    ],
  ])('a timeout is a refusal, unless the tool has a result for it (%#)', async (options, result) => {
    const model = await fakeModel(inTurns(asks(refund('A')), 'Sorry'));
    await outputOf(withApproval(model, refunds(), { ...options, wait: { timeout: '1ms' } }));
    expect(resultsIn(model.requests[1])).toEqual([result]);
  });

  test('a cancelled agent goes on from its open call', async () => {
    const service = refunds();
    const model = await fakeModel(inTurns(asks(refund('A')), 'Done'));
    const started = await begin(withApproval(model, service));
    await reaches(started, 'waiting');
    await ok('POST', `/runs/${started.id}/cancel`);
    await ok('POST', `/runs/${started.id}/retry`, {});
    await reaches(started, 'waiting');
    await decide(started, 'helper[1]/ask', { approved: true });
    expect([(await finish(started)).output.text, model.calls.length, service.calls.length]).toEqual(['Done', 2, 1]);
  });
});

describe('failures and caps', () => {
  const failure = (status) => () => Response.json({ error: { message: 'Not now' } }, { status });

  test('each turn has its own attempts, and a retry goes on from the turn that failed', async () => {
    const service = refunds();
    const model = await fakeModel(inTurns(failure(500), asks(refund('A')), failure(500), failure(400), 'Done'));
    const failed = await run(withPay(model, service, { prompt: 'For {{ trigger.name }}' }, quickRetry(2)), {
      name: 'Ann',
    });
    expect(failed.error).toEqual({ node: 'helper', message: expect.stringMatching(/400: Not now/) });
    expect((await retry(failed)).output).toMatchObject({ text: 'Done', turns: 2 });
    expect(model.requests[4].messages).toEqual(model.requests[3].messages);
    expect(service.calls).toHaveLength(1);
  });

  test.each([
    [{ maxTurns: 2 }, /no answer after 2 turns/],
    [{ maxTotalTokens: 30 }, /no answer after 30 tokens/],
  ])('%j fails the step before more tools run, and a corrected retry goes on', async (cap, message) => {
    const service = refunds();
    const model = await fakeModel(inTurns(asks(refund('A')), asks(refund('B')), 'Done'));
    const failed = await run(withPay(model, service, cap, { retry: { attempts: 2, delay: '1ms', on: 'any' } }));
    expect([failed.error.message, service.calls.length]).toEqual([expect.stringMatching(message), 1]);
    await save(failed.workflow, withPay(model, service));
    expect((await retry(failed, { version: 'draft' })).output).toMatchObject({ text: 'Done', turns: 3 });
    expect([model.calls.length, service.calls.length]).toEqual([3, 2]);
  });

  test('the cap leads to the error port, and the turns are kept', async () => {
    const model = await fakeModel(() => asks(['note', {}]));
    const helper = agentWith(model, { tools: [{ port: 'note' }], maxTurns: 3 }, { onError: 'branch' });
    const nodes = { helper, good: set('good'), bad: set('{{ steps.helper.error.message }}') };
    const finished = await run(workflow(nodes, 'start -> helper, helper.done -> good, helper.error -> bad'));
    expect(finished.output).toEqual({ bad: expect.stringMatching(/no answer after 3 turns/) });
    expect(Object.keys(await stepsOf(finished)).filter((key) => key.endsWith('/helper'))).toHaveLength(3);
  });

  test('tokens that the service does not count are unknown, and no cap on them is pretended', async () => {
    const uncounted = (message) => () => Response.json({ choices: [{ message, finish_reason: 'stop' }] });
    const call = { tool_calls: [{ id: 'a', function: { name: 'refund', arguments: '{"order":"A"}' } }] };
    const model = await fakeModel(inTurns(uncounted(call), 'Done', uncounted(call)));
    expect((await outputOf(withPay(model, refunds()))).usage).toEqual({ inputTokens: null, outputTokens: null });
    expect((await run(withPay(model, refunds(), { maxTotalTokens: 99 }))).error.message).toMatch(
      /does not say how many/,
    );
  });

  test('a call that is cut off is not run', async () => {
    const service = refunds();
    const model = await fakeModel(() => ({ ...asks(refund('A')), isCut: true }));
    expect([(await run(withPay(model, service))).error.message, service.calls]).toEqual([
      expect.stringMatching(/ran out of tokens/),
      [],
    ]);
  });

  test('only the final answer is held to the schema, and it is asked for again without redoing tools', async () => {
    const service = refunds();
    const schema = { type: 'object', properties: { refunded: { type: 'integer' } }, required: ['refunded'] };
    const answers = [{ text: 'Let me look', ...asks(refund('A')) }, 'It is done', '{"refunded":"1"}', '{"refunded":1}'];
    const model = await fakeModel(inTurns(...answers, 'No JSON'));
    expect(await outputOf(withPay(model, service, { schema }))).toMatchObject({ object: { refunded: 1 }, turns: 4 });
    expect(model.requests[3].messages.at(-1).text).toMatch(/does not follow the schema at "refunded"/);
    expect([model.requests[0].instructions, service.calls.length]).toEqual([expect.stringContaining('"refunded"'), 1]);
    expect((await run(withPay(model, service, { schema, maxTurns: 1 }))).error.message).toMatch(/not JSON: No JSON/);
  });
});

test('a transcript has each turn with its tokens, and each call with what the model was told', async () => {
  const model = await fakeModel(
    inTurns({ text: 'One moment', ...asks(['refund', {}], refund('A')) }, 'Done'),
    'anthropic',
  );
  const started = await begin(withApproval(model, refunds()));
  const read = (query = '') => ok('GET', `/runs/${started.id}/steps/helper/transcript${query}`);
  await reaches(started, 'waiting');
  const refused = { tool: 'refund', input: {}, pass: null, error: expect.stringMatching(/do not fit/) };
  const call = { tool: 'refund', input: { order: 'A' }, pass: 1 };
  const usage = { inputTokens: 10, outputTokens: 5 };
  const first = {
    key: 'helper[0]/helper',
    status: 'succeeded',
    text: 'One moment',
    reasoning: 'Let me think.',
    error: null,
    usage,
  };
  expect(await read()).toEqual({ prompt: 'Help me', turns: [{ ...first, calls: [refused, call] }], next: null });

  await decide(started, 'helper[1]/ask', { approved: true });
  await finish(started);
  expect((await read()).turns[0].calls[1]).toEqual({ ...call, output: { refunded: 'A' } });
  expect((await read('?from=1')).turns.map(({ text }) => text)).toEqual(['Done']);
  expect((await api('GET', `/runs/${started.id}/steps/start/transcript`)).status).toBe(404);
});

test("a step of a tool is tested with its arguments' examples, and made-up ones reach no service", async () => {
  const [service, model] = [refunds(), await fakeModel(() => 'Never')];
  const testPay = async (config) =>
    api('POST', `/workflows/${await create(withPay(model, service, config))}/steps/pay/test`, {});
  expect([(await testPay()).json.error.message, service.calls]).toEqual([expect.stringMatching(/Add "examples"/), []]);
  const input = { ...refundTool.input, properties: { order: { type: 'string', examples: ['A'] } } };
  const { json } = await testPay({ tools: [{ ...refundTool, input }] });
  expect([(await finish(json)).output.body, model.calls]).toEqual([{ refunded: 'A' }, []]);
});

test('each message is stored once', async () => {
  const model = await fakeModel((_, count) => (count < 12 ? { text: `Said-${count}.`, ...asks(['note', {}]) } : 'End'));
  const tools = [{ port: 'note', result: 'Result-{{ tool.id }}.' }];
  const helper = agentWith(model, { tools, maxTurns: 12, prompt: '{{ "Prompt-" + 1 }}.' });
  const { id } = await run(workflow({ helper }, 'start -> helper'));
  const stored = await runInDurableObject(env.RUNS.getByName(id), (_, { storage }) =>
    JSON.stringify([...storage.kv.list()]),
  );
  const counts = ['Prompt-1.', 'Said-1.', 'Said-11.', 'Result-call_1_0.'].map((text) => stored.split(text).length - 1);
  expect(counts).toEqual([1, 1, 1, 1]);
});

describe('memory', () => {
  async function remembering(script, memory) {
    const model = await fakeModel(script, 'anthropic');
    const config = { prompt: '{{ trigger.say }}', memory: { key: '{{ trigger.who }}', ...memory } };
    const document = withPay(model, refunds(), config);
    const id = await create(document);
    const say = async (say, who = 'ann', workflowId = id) =>
      finish(await ok('POST', `/workflows/${workflowId}/runs`, { input: { say, who } }));
    const lastSent = () => model.requests.at(-1).messages.map(({ role, text }) => (role === 'user' ? text : role));
    return { say, lastSent, document, store: env.CONVERSATIONS.getByName(derivedId('memory', id, 'ann')) };
  }
  const refundThenAnswer = ({ messages }) => (messages.at(-1).role === 'tool' ? 'Done' : asks(refund('A')));
  const exchange = (text) => [text, 'assistant', 'tool', 'assistant'];

  test('keeps calls and results as messages, is cut in whole exchanges, and belongs to a key and a workflow', async () => {
    const { say, lastSent, document } = await remembering(refundThenAnswer, { window: 2 });
    for (const text of ['one', 'two', 'three', 'four']) expect((await say(text)).error).toBeNull();
    expect(lastSent()).toEqual([...exchange('two'), ...exchange('three'), 'four', 'assistant', 'tool']);
    await say('other key', 'bo');
    expect(lastSent()[0]).toBe('other key');
    await say('other workflow', 'ann', await create(document));
    expect(lastSent()[0]).toBe('other workflow');
    expect((await say('no key', null)).error.message).toMatch(/memory.key/);
  });

  test('two runs that share a key each add a whole exchange, and a failed run adds none', async () => {
    const bothAsked = Promise.withResolvers();
    const { say, lastSent } = await remembering(async (request, count) => {
      if (count === 2) bothAsked.resolve();
      await bothAsked.promise;
      return request.messages.at(-1).text === 'fail' ? { text: 'Cut', isCut: true } : refundThenAnswer(request);
    });
    await Promise.all([say('same'), say('same')]);
    expect((await say('fail')).status).toBe('failed');
    await say('last');
    expect(lastSent()).toEqual([...exchange('same'), ...exchange('same'), 'last', 'assistant', 'tool']);
  });

  test('expires, with or without its alarm', async () => {
    const { say, lastSent, store } = await remembering(() => 'Hello', { ttl: '1h' });
    const countRows = () => runInDurableObject(store, (_, { storage }) => [...storage.kv.list()].length);
    const skipHours = (hours) => vi.spyOn(Date, 'now').mockReturnValue(new Date().getTime() + hours * 3_600_000);
    await say('one');
    await runDurableObjectAlarm(store);
    expect(await store.read(10)).toHaveLength(1);
    let clock = skipHours(2);
    expect(await store.read(10)).toEqual([]);
    clock.mockRestore();

    await say('two');
    expect(lastSent()).toEqual(['two']);
    clock = skipHours(2);
    await runDurableObjectAlarm(store);
    clock.mockRestore();
    expect(await countRows()).toBe(0);
  });

  test('takes an entry once, keeps large ones whole, and is encrypted with run data', async () => {
    useSettings({ RUNNEL_RUN_DATA_KEY: 'a-key-for-run-data-that-is-long-enough-0123456789' });
    const store = env.CONVERSATIONS.getByName(crypto.randomUUID());
    const entry = { id: 'a', json: JSON.stringify('PRIVATE é😀'.repeat(300_000)) };
    await store.write(entry, 60_000);
    await store.write(entry, 60_000);
    expect(await store.read(10)).toEqual([entry]);
    const stored = await runInDurableObject(store, (_, { storage }) => JSON.stringify([...storage.kv.list()]));
    expect(stored.includes('PRIVATE')).toBe(false);
  });
});

test('a replay follows the recorded turns, calls nothing, and reports what a tool would do differently', async () => {
  const service = refunds();
  const model = await fakeModel(inTurns(asks(refund('A')), 'Done'));
  const document = withPay(model, service, { memory: { key: 'k' } });
  const { workflow: workflowId } = await run(document);
  const replay = async () => (await ok('POST', `/workflows/${workflowId}/replay`, {})).items[0].changes;
  expect(await replay()).toEqual([]);

  document.nodes[2].config.body = { id: '{{ tool.input.order }}' };
  document.nodes[1].config.instructions = 'Be kind';
  await save(workflowId, document);
  expect((await replay()).map(({ key, kind }) => [key, kind])).toEqual([
    ['helper', 'input'],
    ['helper[1]/pay', 'input'],
  ]);
  expect([model.calls.length, service.calls.length]).toEqual([2, 1]);
});

test('classify takes the port of each class that the model chose, and no answer outside them', async () => {
  const model = await fakeModel(inTurns('{"class":"bug"}', '{"classes":["bug","billing"]}', '{"class":"spam"}'));
  const classes = [{ port: 'billing', description: 'About money' }, { port: 'bug' }];
  const sorting = (config) => {
    const rest = { connection: model.connection, ...quickRetry(1) };
    const sort = node('ai/classify', { model: 'm', text: 'It broke', classes, ...config }, rest);
    return workflow({ sort, a: set(1), b: set(2) }, 'start -> sort, sort.billing -> a, sort.bug -> b');
  };
  expect([await outputOf(sorting()), await outputOf(sorting({ multiple: true }))]).toEqual([{ b: 2 }, { a: 1, b: 2 }]);
  expect(model.requests[0].instructions).toContain('- billing: About money');
  expect((await run(sorting())).error.message).toMatch(/does not follow the schema at "class"/);
});

test.each([
  [{ tools: [{ port: 'look up' }] }, '', /do not take "look up"/],
  [{ tools: [refundTool, refundTool] }, '', /"refund" is taken/],
  [{ tools: [{ port: 'done' }] }, '', /"done" is taken/],
  [{ tools: '{{ trigger.tools }}' }, '', /a template cannot give them/],
  [{ tools: [{ port: 'a', input: { type: 'string' } }] }, '', /must be an object/],
  [{ tools: [{ port: 'a' }, { port: 'b' }] }, 'helper.a -> pay, helper.b -> pay', /from several tools/],
  [{ tools: [{ port: 'a' }] }, 'helper.a -> pay, helper.done -> pay', /inside and outside a tool/],
  [{ tools: [{ port: 'a' }, refundTool] }, 'helper.a -> pay', /steps.pay has not run here/],
])('an agent with %j is refused', async (config, edges, message) => {
  const nodes = { helper: agentWith({ connection: 'c' }, config), pay: set(1) };
  const id = await create(workflow(nodes, `start -> helper, ${edges}`));
  expect((await api('POST', `/workflows/${id}/publish`)).text).toMatch(
    new RegExp(message.source.replaceAll('"', '\\\\"')),
  );
});

test("the agent's models are those of its connection", async () => {
  const { connection } = await fakeModel(() => '');
  const { items } = await ok('POST', '/options', { type: 'ai/agent', field: 'model', connection });
  expect(items).toEqual([{ value: 'mock', label: 'mock' }]);
});
