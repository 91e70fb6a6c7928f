import { describe, expect, test } from 'vitest';
import { connectionContext, reply, TEST_URL, testConnection } from '../_sdk/testing/kit.ts';
import { askModel } from './ask.ts';
import { modelConnections } from './connections.ts';
import { Conversation } from './conversation.ts';
import { modelChoices } from './provider.ts';
import { requireWhole } from './reply.ts';
import { asks, MODEL_KEY, MODEL_NAMES, mockModel, modelValues, resultsIn, toEvents } from './testing/mock-model.ts';
import { protocols } from './testing/protocols.ts';

const user = { role: 'user', content: 'Hi' };
const tools = [{ name: 'refund', input: { type: 'object', properties: { order: { type: 'string' } } } }];
const typeNamed = (name) => modelConnections.find(({ type }) => type === name);
const eventStream = (text) => new Response(text, { headers: { 'content-type': 'text/event-stream' } });

function modelAt(name, answer, isStreamed) {
  const { context, calls } = connectionContext(typeNamed(name), { connection: modelValues(name, TEST_URL), answer });
  const parts = [];
  async function ask(request = {}) {
    const whole = { model: MODEL_NAMES[name] ?? 'mock', messages: [user], ...request };
    const given = await askModel(context, whole, isStreamed ? (text) => parts.push(text) : undefined);
    requireWhole(given);
    return given;
  }
  return { ask, calls, parts };
}

const ways = modelConnections.flatMap(({ type }) => [false, true].map((isStreamed) => ({ type, isStreamed })));

describe.each(ways)('$type, streamed: $isStreamed', ({ type, isStreamed }) => {
  const scripted = (script) => {
    const mock = mockModel(type, script);
    return { ...mock, ...modelAt(type, mock.answer, isStreamed) };
  };

  async function afterTwoCalls() {
    const model = scripted((_, count) =>
      count === 1
        ? { text: 'One moment', ...asks(['refund', { order: 'A' }], ['refund', { order: 'B' }]) }
        : 'Both done',
    );
    const conversation = new Conversation();
    // Through JSON, as a turn is when it has been stored.
    conversation.addTurn(JSON.parse(JSON.stringify(await model.ask({ tools }))));
    conversation.addResults([{ output: { id: 1 } }, { error: 'No such order' }]);
    return { model, messages: [user, ...conversation.messages] };
  }

  test('signed reasoning goes back unchanged, with one message for the calls and all their results', async () => {
    const { model, messages } = await afterTwoCalls();
    const answer = await model.ask({ tools, messages, instructions: 'Be brief' });
    expect([answer.text, answer.usage]).toEqual(['Both done', { inputTokens: 10, outputTokens: 5 }]);
    const [, sent] = model.requests;
    expect([sent.instructions, sent.tools]).toEqual(['Be brief', ['refund']]);
    expect(sent.messages[1].calls.map(({ input }) => input)).toEqual([{ order: 'A' }, { order: 'B' }]);
    expect(resultsIn(sent)).toEqual(['{"id":1}', expect.stringContaining('Error: No such order')]);
    expect(model.parts.join('')).toBe(isStreamed ? 'One momentBoth done' : '');
    expect(JSON.stringify(model.calls)).not.toContain('added-by');
  });

  if (['openai', 'anthropic', 'gemini', 'openrouter'].includes(type))
    test('the mock refuses unsigned calls', async () => {
      const { model, messages } = await afterTwoCalls();
      const unsigned = JSON.parse(
        JSON.stringify(messages, (key, value) => (key === 'providerOptions' ? undefined : value)),
      );
      await expect(model.ask({ tools, messages: unsigned })).rejects.toMatchObject({ status: 400 });
    });

  test.each([
    [{ text: 'Once upon', isCut: true }, /ran out of tokens/, false],
    [{ ...asks(['refund', { order: 'A' }]), isCut: true }, /ran out of tokens/, false],
    ['', /empty answer/, true],
    [' \n', /empty answer/, true],
    [reply(200, { error: { message: 'No capacity', code: 503 } }), /reported an error: No capacity/, true],
    [reply(200, { error: { message: 'No such model', code: 400 } }), /reported an error: No such model/, false],
    [reply(429, { error: { message: 'Slow down' } }), /429: Slow down/, true],
    [reply(401, { error: { message: 'Bad key' } }), /401: Bad key/, false],
    [new Response('<h1>Sign in</h1>', { headers: { 'content-type': 'text/html' } }), /a web page.*Sign in/, false],
  ])('an answer that is no use fails, after one request (%#)', async (answer, message, retry) => {
    const model = scripted(() => answer);
    await expect(model.ask({ tools })).rejects.toMatchObject({ message: expect.stringMatching(message), retry });
    expect(model.calls).toHaveLength(1);
  });

  if (isStreamed)
    test('a stream that ends early, or loses a part, is not an answer', async () => {
      const events = protocols[type].events({ text: 'Hello there', calls: [] });
      const second = events.findIndex((event) => JSON.stringify(event).includes('" there"'));
      const mangled = events.with(second, JSON.stringify(events[second]).slice(0, -3));
      for (const sent of [events.slice(0, second), mangled])
        await expect(scripted(() => eventStream(toEvents(sent))).ask()).rejects.toMatchObject({ retry: true });
    });
});

test('the mock refuses a call without its result', async () => {
  const call = { id: 'a', type: 'function', function: { name: 'refund', arguments: '{}' } };
  const body = { messages: [user, { role: 'assistant', tool_calls: [call] }, user] };
  const headers = { authorization: `Bearer ${MODEL_KEY}` };
  const response = await mockModel('ai-gateway', () => 'Hi').answer({ path: '/chat/completions', headers, body });
  expect([response.status, await response.text()]).toEqual([400, expect.stringContaining('followed by their results')]);
});

describe('compatible servers', () => {
  const chunk = (content, finish_reason) => ({ choices: [{ delta: { content }, finish_reason }] });
  const whole = (content, finish_reason) => ({ choices: [{ message: { content }, finish_reason }] });
  const parts = [
    { type: 'thinking', thinking: [{ type: 'text', text: 'Hm' }] },
    { type: 'text', text: 'Hel' },
    { type: 'text', text: 'lo' },
  ];
  const ask = (answer, isStreamed) => modelAt('openai-compatible', answer, isStreamed).ask();

  test.each([
    ['content in parts', whole(parts, 'stop'), false],
    ['content in parts, streamed', eventStream(toEvents([chunk(parts), chunk('', 'stop')])), true],
    ['an empty finish reason', whole('Hello', ''), false],
    [
      'an empty reason on each part',
      eventStream(toEvents([chunk('Hel', ''), chunk('lo', ''), chunk('', 'stop')])),
      true,
    ],
    ['[DONE] as the only end', eventStream(toEvents([chunk('Hello', ''), '[DONE]'])), true],
    ["a proxy's events", eventStream(toEvents(['ping', { type: 'ping' }, chunk('Hello', 'stop')]).trimEnd()), true],
    ['a whole body where a stream was asked for', whole('Hello', null), true],
  ])('may answer with %s', async (_, answer, isStreamed) => {
    expect(await ask(answer, isStreamed)).toMatchObject({ text: 'Hello', usage: { inputTokens: null } });
  });

  test.each([
    [[chunk('Hel', '')], /broke off/],
    [[chunk('Hel', 'length'), chunk('', ''), '[DONE]'], /ran out of tokens/],
    [[chunk('Hel'), { error: { message: 'Overloaded' } }, '[DONE]'], /reported an error: Overloaded/],
  ])('do not hide a failure in a stream (%#)', async (events, message) => {
    await expect(ask(eventStream(toEvents(events)), true)).rejects.toThrow(message);
  });

  test('need no key', async () => {
    const type = typeNamed('openai-compatible');
    const [call] = await testConnection(type, { connection: { apiKey: undefined } });
    expect(call.headers).not.toHaveProperty('authorization');
  });
});

test('Workers AI is called in the account', async () => {
  const { ask, calls } = modelAt('workers-ai', mockModel('workers-ai', () => 'Hi').answer);
  await ask();
  expect(calls[0].path).toBe('/accounts/account-1/ai/v1/chat/completions');
});

test.each([
  ['anthropic', '/models', { data: [{ id: 'm' }] }],
  ['openrouter', '/models', { data: [{ id: 'm' }] }],
  ['workers-ai', '/accounts/account-1/ai/models/search', { result: [{ name: 'm' }] }],
  [
    'gemini',
    '/models',
    {
      models: [
        { name: 'models/m', supportedGenerationMethods: ['generateContent'] },
        { name: 'models/e', supportedGenerationMethods: ['embedContent'] },
      ],
    },
  ],
])('%s lists its language models', async (name, path, answer) => {
  const { context, calls } = connectionContext(typeNamed(name), { connection: modelValues(name, TEST_URL), answer });
  expect([await modelChoices('language')(context), calls[0].path]).toEqual([[{ value: 'm', label: 'm' }], path]);
});
