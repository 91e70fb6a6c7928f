import { exports } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { makeUser, makeWorkspace } from '../testing/accounts.ts';
import { adminKey, api, connect, ORIGIN, ok, run } from '../testing/app.ts';
import { node, set, workflow } from '../testing/documents.ts';
import { fakeService } from '../testing/service.ts';
import { useSettings } from '../testing/settings.ts';
import { applyEdit } from '../workflow/edits.ts';

const KEY = 'the-key-of-the-model-0123';
const lines = (...operations) => operations.map((operation) => JSON.stringify(operation)).join('\n');
const add = (id, value = 1) => ({ op: 'addNode', node: { id, ...set(value) } });
const link = (from, to) => ({ op: 'addEdge', edge: { from, to } });

/** Streams text as chat completion events, with bytes split inside lines, events and characters. */
function streamed(text, ending = 'stop') {
  const event = (choice) => `data: ${JSON.stringify({ choices: [choice] })}\r\n\r\n`;
  const events = text.match(/.{1,7}/gsu).map((content) => event({ delta: { content } }));
  const finish = ['stop', 'length'].includes(ending)
    ? `${event({ delta: {}, finish_reason: ending })}data: [DONE]\n\n`
    : '';
  const bytes = new TextEncoder().encode(`: waking\n\ndata: not json\n\n${events.join('')}${finish}`);
  let sent = 0;
  const body = new ReadableStream({
    pull(controller) {
      if (sent < bytes.length) controller.enqueue(bytes.slice(sent, sent + 23));
      else if (ending === 'break') controller.error(new Error('Connection reset'));
      else controller.close();
      sent += 23;
    },
  });
  return new Response(body, { headers: { 'content-type': 'text/event-stream' } });
}

async function eventsFor(request, headers = adminKey) {
  const response = await exports.default.fetch(`${ORIGIN}/api/assistant`, {
    method: 'POST',
    headers,
    body: JSON.stringify(request),
  });
  return new TextDecoder()
    .decode(await response.arrayBuffer())
    .trim()
    .split('\n')
    .map(JSON.parse);
}

/** Each answer is text, or makes a response. The last one repeats. */
async function ask(answers, { document = workflow({}), ...body } = { prompt: 'Do it' }) {
  const model = fakeService((call, count) => {
    const answer = answers[count - 1] ?? answers.at(-1);
    return typeof answer === 'string' ? streamed(answer) : answer(call);
  });
  const connection = await connect('ai-gateway', { apiKey: KEY, baseUrl: model.url });
  const events = await eventsFor({ document, connection, model: 'm', ...body });
  const ofType = (type) => events.filter((event) => event.type === type);
  return {
    connection,
    calls: model.calls,
    last: events.at(-1),
    repairs: ofType('repair'),
    said: ofType('text').map(({ text }) => text),
    edited: ofType('edit')
      .map(({ edit }) => edit)
      .reduce(applyEdit, document),
  };
}

const idsOf = ({ nodes }) => nodes.map(({ id }) => id);

test('operations are read from split chunks, fences, lists and indented JSON, and the result runs', async () => {
  const answer = [
    `<think>\n${lines(add('musing'))}\n</think>Here it is:`,
    '```json',
    `${lines(add('a', 'é😀'))},`,
    JSON.stringify([link('start', 'a'), add('b', '{{ steps.a }}!')], null, 2),
    JSON.stringify(link('a', 'b'), null, 2),
    '```',
    'Two steps.',
  ];
  const { edited, said, last, calls, connection } = await ask([answer.join('\n')]);
  expect([idsOf(edited), said, last]).toEqual([
    ['start', 'a', 'b'],
    ['Here it is:', 'Two steps.'],
    { type: 'done', problems: [] },
  ]);
  expect((await run(edited)).output).toEqual({ b: 'é😀!' });
  expect([calls.length, calls[0].url.pathname, calls[0].headers.authorization]).toEqual([
    1,
    '/chat/completions',
    `Bearer ${KEY}`,
  ]);
  const instructions = calls[0].json.messages[0].content;
  for (const { type } of (await ok('GET', '/actions')).items) expect(instructions).toContain(`\n${type}: `);
  expect(instructions).toContain(`{"name":"${connection}","type":"ai-gateway"}`);
});

test('bad lines and problems go back to the model, which repairs them', async () => {
  const first = [
    '{"op":"addNode","node":{"id":',
    lines({ op: 'fly' }, add('a', '{{ steps.nope }}'), link('start', 'a'), link('a', 'z')),
  ];
  const { edited, calls, last } = await ask([
    first.join('\n'),
    lines({ op: 'updateNode', id: 'a', config: { value: 2 } }),
  ]);
  expect(calls[1].json.messages.at(-1).content).toMatch(
    /not valid JSON.*"fly".*no node "z".*steps.nope refers to no node/s,
  );
  expect([edited.nodes[1].config, last.problems]).toEqual([{ value: 2 }, []]);
});

test('after two repairs, what is left is told to the person', async () => {
  const { calls, repairs, last } = await ask([lines(add('alone')), 'I cannot.']);
  expect([calls.length, repairs.length, last.problems]).toEqual([
    3,
    2,
    [expect.stringMatching(/^alone: No edge leads here/)],
  ]);
});

test.each(['length', 'silence', 'break'])('a stream that ends by %s is asked to go on', async (ending) => {
  const cutOff = () => streamed(`${lines(add('a'))}\n${lines(link('start', 'a')).slice(0, 20)}`, ending);
  const { edited, repairs, last } = await ask([cutOff, lines(link('start', 'a'))]);
  expect(repairs[0].problems.join()).toMatch(/cut off/);
  expect([edited.edges.length, last.problems]).toEqual([1, []]);
});

test('a server that does not stream works too', async () => {
  const whole = () => ({
    choices: [{ message: { content: lines(add('a'), link('start', 'a')) }, finish_reason: 'stop' }],
  });
  expect(idsOf((await ask([whole])).edited)).toEqual(['start', 'a']);
});

test('the lack of a connection is left to the person', async () => {
  const { headers } = await makeWorkspace();
  const slack = { op: 'addNode', node: { id: 's', ...node('slack/send-message', { channel: '#a', text: 'b' }) } };
  const model = fakeService(() => streamed(lines(slack, link('start', 's'))));
  const request = { document: workflow({}), prompt: 'Tell Slack', model: 'm' };
  expect((await api('POST', '/assistant', request, headers)).json.error.message).toMatch(
    /Add a connection of type AI Gateway/,
  );

  await ok(
    'POST',
    '/connections',
    { name: 'm', type: 'ai-gateway', values: { apiKey: KEY, baseUrl: model.url } },
    headers,
  );
  expect((await eventsFor(request, headers)).at(-1).problems).toEqual([
    expect.stringMatching(/^s: This step needs a connection of type slack/),
  ]);
  expect(model.calls).toHaveLength(1);
});

test('the model sees nothing private, and its edits neither lose nor move it', async () => {
  const config = {
    url: 'https://ann:PRIVATE1@a.test/x?page=2&api_key=PRIVATE2',
    method: 'POST',
    headers: { 'X-Team': 'PRIVATE3', 'X-Old': 'PRIVATE4' },
    body: '{"password": "PRIVATE5", "note": "shown"}',
  };
  const nodes = {
    a: node('http/request', config, { pinned: 'PRIVATE6' }),
    b: set({ token: 'PRIVATE7' }, { pinned: 'PRIVATE8' }),
  };
  const notes = [{ id: 'n', text: 'PRIVATE9', position: { x: 0, y: 0 } }];
  const document = workflow(nodes, 'start -> a -> b', { notes });
  const answer = ({ json }) => {
    const { url } = JSON.parse(/\{.*\}/.exec(json.messages[1].content)[0]).nodes[1].config;
    return streamed(
      lines(
        {
          op: 'updateNode',
          id: 'a',
          set: { pinned: null },
          config: { url: url.replace('/x', '/y'), headers: { New: '1', 'X-Old': null } },
        },
        { op: 'removeNode', id: 'b' },
        add('b', { more: 1 }),
        link('a', 'b'),
        add('copy', url),
        { op: 'replaceDocument', document: workflow({}) },
      ),
    );
  };
  const { calls, edited, repairs } = await ask([answer, 'Understood.'], { document, prompt: 'Change it' });
  expect(calls.map(({ text }) => text).join()).not.toMatch(new RegExp(`PRIVATE|${KEY}`));
  expect(calls[0].text).toMatch(/page=2.*X-Team.*shown/);
  expect(edited.nodes.slice(1)).toEqual([
    {
      ...document.nodes[1],
      config: { ...config, url: config.url.replace('/x', '/y'), headers: { 'X-Team': 'PRIVATE3', New: '1' } },
    },
    { id: 'b', ...set({ more: 1, token: 'PRIVATE7' }, { pinned: 'PRIVATE8' }) },
  ]);
  expect(repairs[0].problems.join()).toMatch(/cannot be copied.*replaceDocument is not allowed/);
});

test('explain and fix shows the error and the shapes of the data, and not the data', async () => {
  const document = workflow({ a: set('Hi {{ trigger.nmae }}') }, 'start -> a');
  const failed = await run(document, { name: 'PRIVATE' });
  const fix = `${lines({ op: 'updateNode', id: 'a', config: { value: 'Hi {{ trigger.name }}' } })}\nA typo.`;
  const { calls, edited, said } = await ask([fix], { document, run: failed.id });
  expect(calls[0].json.messages[1].content).toMatch(
    /failed at the node "a".*trigger.nmae.*\{"start":\{"name":"string"\}\}/s,
  );
  expect(calls[0].text).not.toContain('PRIVATE');
  expect([said, (await run(edited, { name: 'Ann' })).output]).toEqual([['A typo.'], { a: 'Hi Ann' }]);
});

test.each([
  [/401.*Bad key \[secret\]/, () => Response.json({ error: { message: `Bad key ${KEY}` } }, { status: 401 })],
  [/Overloaded/, () => new Response('data: {"error":{"message":"Overloaded"}}\n\n')],
  [/a web page/, () => new Response('<html>', { headers: { 'content-type': 'text/html' } })],
])("the model's failure is told as %s", async (message, answer) => {
  expect((await ask([answer])).last).toEqual({ type: 'error', message: expect.stringMatching(message) });
});

test('a model at a private address is refused where the instance blocks them', async () => {
  useSettings({ RUNNEL_BLOCK_PRIVATE: 'true' });
  const local = fakeService(() => streamed('Hello'), '127.0.0.1:11434');
  const connection = await connect('ai-gateway', { apiKey: KEY, baseUrl: local.url });
  const { last } = await ask([], { prompt: 'Hello', connection });
  expect([last.message, local.calls]).toEqual([expect.stringMatching(/private address/), []]);
});

test('a viewer cannot ask, and a request needs a prompt or a run', async () => {
  const request = { document: workflow({}), model: 'm' };
  expect(
    (await api('POST', '/assistant', { ...request, prompt: 'x' }, (await makeUser({ role: 'viewer' })).headers)).status,
  ).toBe(403);
  expect((await api('POST', '/assistant', request)).json.error.message).toMatch(/Give a "prompt"/);
});
