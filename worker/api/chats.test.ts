import { runInDurableObject } from 'cloudflare:test';
import { env, exports } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { asks, toEvents } from '../../plugins/_models/testing/mock-model.ts';
import { makeUser, makeWorkspace } from '../testing/accounts.ts';
import { adminKey, api, create, finish, ORIGIN, ok, publish, reaches, send } from '../testing/app.ts';
import { node, quickRetry, set, workflow } from '../testing/documents.ts';
import { agentWith, fakeModel, inTurns } from '../testing/models.ts';

const NOBODY = {};
const PUBLIC = { access: 'public' };

const echo = (config) =>
  workflow({ chat: node('trigger/chat', config), say: set('You said {{ trigger.message }}') }, 'chat -> say');

function withAgent(model, config, more = {}, edges = '', rest = {}) {
  const settings = { prompt: '{{ trigger.message }}', files: '{{ trigger.files }}', tools: [{ port: 'refund' }] };
  const helper = agentWith(model, { ...settings, memory: { key: '{{ trigger.sessionId }}' } }, quickRetry(1));
  return workflow({ chat: node('trigger/chat', config), helper, ...more }, `chat -> helper, ${edges}`, rest);
}

function conversation(workflowId, headers = NOBODY, { name = crypto.randomUUID(), query = '' } = {}) {
  const path = (rest = '') => `/chats/${workflowId}/chat/${name}${rest}${query}`;
  const post = (message, more) => api('POST', path('/messages'), { message }, { ...headers, ...more });
  return {
    name,
    path,
    post,
    read: () => api('GET', path(), undefined, headers),
    replies: async () => (await ok('GET', path(), undefined, headers)).messages.map(({ reply }) => reply),
    say: async (message) => finish((await post(message)).json),
    decide: (id, key) => api('POST', path(`/messages/${id}/decision`), { key, approved: true }, headers),
  };
}

test('a conversation is remembered by its agent, is there after a reload, and outlasts its runs', async () => {
  const model = await fakeModel(inTurns('Hello Ann', 'You are Ann', 'Who?'));
  const id = await publish(withAgent(model, { ...PUBLIC, greeting: 'Hi!' }));
  const talk = conversation(id);
  const first = await talk.say('I am Ann');
  await talk.say('Who am I?');
  await conversation(id).say('And I?');
  expect(model.requests.map(({ messages }) => messages.length)).toEqual([1, 3, 1]);

  const { json } = await talk.read();
  expect(json).toMatchObject({ title: 'Test', greeting: 'Hi!', allowsFiles: false });
  const said = json.messages.flatMap(({ text, reply }) => [text, reply.text]);
  expect(said).toEqual(['I am Ann', 'Hello Ann', 'Who am I?', 'You are Ann']);
  await runInDurableObject(env.RUNS.getByName(first.id), (run) =>
    run.clear('default', first.id, Number.MAX_SAFE_INTEGER),
  );
  expect((await api('GET', `/runs/${first.id}`)).status).toBe(404);
  expect((await talk.read()).json).toEqual(json);
});

/** A model that says "Hel", and "lo" once it is let go on. */
async function haltingModel() {
  const { promise: goesOn, resolve: letGo } = Promise.withResolvers();
  const { promise: hasBegun, resolve: begun } = Promise.withResolvers();
  const part = (content, finish_reason) =>
    new TextEncoder().encode(toEvents([{ choices: [{ delta: { content }, finish_reason }] }]));
  async function* parts() {
    yield part('Hel');
    begun();
    await goesOn;
    yield part('lo', 'stop');
  }
  const model = await fakeModel(() => new Response(ReadableStream.from(parts())));
  return { model, letGo, hasBegun };
}

test.each([{}, { output: '{{ steps.helper.text }}' }])(
  'an answer is streamed as the model writes it (%j)',
  async (rest) => {
    const { model, letGo } = await haltingModel();
    const talk = conversation(await publish(withAgent(model, PUBLIC, {}, '', rest)));
    const { id } = (await talk.post('Hi')).json;
    const { body } = await exports.default.fetch(`${ORIGIN}/api${talk.path(`/messages/${id}/reply`)}`);
    let last = { text: '' };
    for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
      for (const line of chunk.trim().split('\n').map(JSON.parse))
        last = { ...line, text: last.text.slice(0, line.keep) + line.text };
      if (last.text === 'Hel') letGo();
    }
    expect(last).toMatchObject({ status: 'answered', text: 'Hello' });
  },
);

test('an answer that a later step checks is not shown before it', async () => {
  const model = await fakeModel(() => 'PRIVATE');
  const more = { review: node('flow/approval'), say: set('Checked') };
  const talk = conversation(
    await publish(withAgent(model, PUBLIC, more, 'helper.done -> review, review.approved -> say')),
  );
  const run = (await talk.post('Hi')).json;
  await reaches(run, 'waiting');
  expect(await talk.replies()).toEqual([{ status: 'waiting', text: '', approvals: [] }]);
});

test('a chat is for members unless it is public, and a draft is for editors', async () => {
  const [id, open, draft] = [await publish(echo()), await publish(echo(PUBLIC)), await create(echo(PUBLIC))];
  const [editor, viewer, stranger] = [
    await makeUser({ role: 'editor' }),
    await makeUser({ role: 'viewer' }),
    await makeWorkspace(),
  ];
  const statuses = (workflowId, query) =>
    Promise.all(
      [NOBODY, stranger.headers, viewer.headers, editor.headers].map(async (headers) => {
        const talk = conversation(workflowId, headers, { query });
        return [(await talk.read()).status, (await talk.post('Hi')).status].join(' ');
      }),
    );
  expect(await statuses(id)).toEqual(['401 401', '404 404', '403 403', '200 202']);
  expect(await statuses(open)).toEqual(Array(4).fill('200 202'));
  expect(await statuses(draft)).toEqual(Array(4).fill('404 404'));
  expect(await statuses(draft, '?draft=true')).toEqual(['401 401', '404 404', '403 403', '200 202']);
});

test("nobody reads another's conversation, with its name, its session id or the id of a message", async () => {
  const [id, open] = [await publish(echo()), await publish(echo(PUBLIC))];
  const [ann, bo] = [await makeUser({ role: 'editor' }), await makeUser({ role: 'editor' })];
  const own = conversation(id, ann.headers);
  await own.say('Mine');
  expect([(await own.replies()).length, await conversation(id, bo.headers, own).replies()]).toEqual([1, []]);

  const run = await conversation(open).say('Mine');
  const { sessionId } = (await ok('GET', `/runs/${run.id}/steps/chat`)).output;
  const other = conversation(open, NOBODY, { name: sessionId });
  expect(await other.replies()).toEqual([]);
  expect((await api('GET', other.path(`/messages/${run.id}/reply`), undefined, NOBODY)).status).toBe(404);
  expect((await conversation(open, NOBODY, { name: 'short' }).read()).status).toBe(400);
});

test('a public chat limits each visitor and all of them, and takes a repeated message once', async () => {
  const id = await publish(echo({ ...PUBLIC, messagesPerVisitor: 2, messagesInAll: 3 }));
  const from = async (address) => (await conversation(id).post('Hi', { 'cf-connecting-ip': address })).status;
  const statuses = [];
  for (const last of [1, 1, 1, 1, 2, 3]) statuses.push(await from(`203.0.113.${last}`));
  expect(statuses).toEqual([202, 202, 429, 429, 202, 429]);

  const member = conversation(id, adminKey);
  for (const _ of [1, 2]) expect((await member.post('Hi', { 'idempotency-key': 'k' })).status).toBe(202);
  expect(await member.replies()).toHaveLength(1);
  await ok('PATCH', `/workflows/${id}`, { enabled: false });
  expect((await member.post('Hi')).status).toBe(503);
});

test.each([
  ['members', NOBODY, false],
  ['members', adminKey, true],
  ['sender', NOBODY, true],
])('where approvals are for %s, the reader with %j may decide: %s', async (approvals, headers, mayDecide) => {
  const model = await fakeModel(inTurns(asks(['refund', {}]), 'Refunded'));
  const ask = node('flow/approval', { message: 'Refund it?' });
  const id = await publish(withAgent(model, { ...PUBLIC, approvals }, { ask }, 'helper.refund -> ask'));
  const talk = conversation(id, headers);
  const run = (await talk.post('Refund me')).json;
  await reaches(run, 'waiting');
  const key = 'helper[1]/ask';
  expect((await talk.replies())[0].approvals).toEqual(
    mayDecide ? [{ key, label: 'Approval', message: 'Refund it?' }] : [],
  );
  expect((await conversation(id, headers).decide(run.id, key)).status).toBe(404);
  expect((await talk.decide(run.id, key)).status).toBe(mayDecide ? 200 : 403);
  if (mayDecide) expect((await finish(run)).output.helper.text).toBe('Refunded');
});

test('the sender cannot decide an approval that names its approvers', async () => {
  const ask = node('flow/approval', { approvers: ['boss@example.com'] });
  const document = workflow({ chat: node('trigger/chat', { ...PUBLIC, approvals: 'sender' }), ask }, 'chat -> ask');
  const talk = conversation(await publish(document));
  const run = (await talk.post('Hi')).json;
  await reaches(run, 'waiting');
  expect((await talk.decide(run.id, 'ask')).status).toBe(403);
});

test('files reach the model where they are allowed, and bad messages are refused', async () => {
  const model = await fakeModel(() => 'A PDF');
  const upload = (talk, count = 1) => {
    const body = new FormData();
    body.set('message', 'Read\nthis');
    for (let index = 0; index < count; index++) body.append('files', new File(['%PDF-1.7'], 'résumé.pdf'));
    return send(`/api${talk.path('/messages')}`, { method: 'POST', body });
  };
  const talk = conversation(await publish(withAgent(model, { ...PUBLIC, files: true })));
  const { json } = await upload(talk);
  await finish(json);
  expect([json.files, model.requests[0].messages[0]]).toMatchObject([
    ['résumé.pdf'],
    { text: 'Read\nthis', files: ['application/pdf'] },
  ]);
  await talk.say('And?');
  expect(model.requests[1].messages[0].text).toBe('[The file "résumé.pdf" was attached]\nRead\nthis');

  const broken = { method: 'POST', headers: { 'content-type': 'multipart/form-data; boundary=x' }, body: 'no' };
  const refusals = [
    await upload(conversation(await publish(echo(PUBLIC)))),
    await upload(talk, 11),
    await talk.post(' '),
    await talk.post('x'.repeat(20_001)),
    await send(`/api${talk.path('/messages')}`, broken),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([400, 413, 400, 413, 400]);
});

test('only a member is told why there is no answer, and no step is shown that is not text', async () => {
  const ending = (last) => publish(workflow({ chat: node('trigger/chat', PUBLIC), last }, 'chat -> last'));
  for (const [last, cause] of [
    [node('flow/fail', { message: 'PRIVATE' }), /PRIVATE/],
    [set({ token: 'PRIVATE' }), /no text to show/],
  ]) {
    const id = await ending(last);
    const visitor = conversation(id);
    await visitor.say('Hi');
    expect(await visitor.replies()).toEqual([
      { status: 'failed', text: expect.stringMatching(/^Something went wrong/), approvals: [] },
    ]);
    expect((await conversation(id, adminKey, visitor).replies())[0].text).toMatch(cause);
  }
});
