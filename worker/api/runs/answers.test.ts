import { expect, test, vi } from 'vitest';
import { makeKey, makeUser } from '../../testing/accounts.ts';
import { api, begin, finish, listAll, ok, reaches, send } from '../../testing/app.ts';
import { node, post, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';

const form = (fields) => ({ method: 'POST', body: new URLSearchParams(fields) });

async function askFor(waiting) {
  const mail = fakeService();
  const started = await begin(
    workflow({ mail: post(mail.url, { link: '{{ run.links.ask }}' }), ask: waiting }, 'start -> mail -> ask', {
      output: '{{ steps.ask }}',
    }),
    '<b>42</b>',
  );
  await reaches(started, 'waiting');
  return { started, link: mail.calls[0].json.link };
}

test('opening a link changes nothing, the first POST decides, and later ones show the decision', async () => {
  const { started, link } = await askFor(node('flow/approval', { message: 'Refund {{ trigger }}?' }));
  expect((await send(`${link}?approved=true`)).text).toContain('Refund &lt;b&gt;42&lt;/b&gt;?');
  expect((await send(link, { method: 'HEAD' })).status).toBe(200);
  expect((await send(link, form({ comment: 'no verdict' }))).status).toBe(400);
  expect((await ok('GET', `/runs/${started.id}`)).status).toBe('waiting');

  expect((await send(link, form({ approved: 'false', comment: 'Too much' }))).text).toContain('Rejected.');
  expect((await send(link, form({ approved: 'true' }))).text).toContain('Rejected.');
  expect((await finish(started)).output).toEqual({ approved: false, comment: 'Too much' });
});

test('a link cannot be altered, and is closed once its run is cancelled', async () => {
  const { started, link } = await askFor(node('flow/approval'));
  const altered = link.replace(/\/(.)([^/]+)$/, (_, first, rest) => `/${first === 'a' ? 'b' : 'a'}${rest}`);
  expect((await send(altered, form({ approved: 'true' }))).status).toBe(404);
  await ok('POST', `/runs/${started.id}/cancel`);
  expect((await send(link, form({ approved: 'true' }))).text).toContain('no longer waiting');
});

test("a wait's link takes a payload", async () => {
  const { started, link } = await askFor(node('flow/wait-event', { event: 'paid' }));
  const { json } = await send(link, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"amount":5}',
  });
  expect(json).toMatchObject({ accepted: true, state: 'answered' });
  expect((await finish(started)).output).toEqual({ payload: { amount: 5 } });
});

test('each pass has an approval of its own, listed until it is decided', async () => {
  const nodes = {
    l: node('flow/loop', { items: ['a', 'b'], concurrency: 2, collect: '{{ steps.yes }}' }),
    ask: node('flow/approval', { message: '{{ loop.item }}' }),
    yes: set('y'),
  };
  const started = await begin(
    workflow(nodes, 'start -> l.each -> ask.approved -> yes', { output: '{{ steps.l.results }}' }),
  );
  const waiting = async () =>
    (await listAll('/approvals'))
      .filter(({ runId }) => runId === started.id)
      .map(({ key, message }) => `${key} ${message}`);
  const decide = (key, approved) =>
    api('POST', `/runs/${started.id}/steps/${encodeURIComponent(key)}/decision`, { approved });

  await expect.poll(waiting).toEqual(['l[0]/ask a', 'l[1]/ask b']);
  expect((await decide('ask', true)).status).toBe(404);
  expect([(await decide('l[1]/ask', true)).status, (await decide('l[1]/ask', false)).status]).toEqual([200, 409]);
  await expect.poll(waiting).toEqual(['l[0]/ask a']);
  await decide('l[0]/ask', false);
  expect((await finish(started)).output).toEqual([null, 'y']);
  await expect.poll(waiting).toEqual([]);
});

test('an answer that comes after the deadline of a paused run is too late', async () => {
  const nodes = {
    ask: node('flow/approval', { timeout: '1h' }),
    wait: node('flow/wait-event', { event: 'go', timeout: '1h' }),
  };
  const started = await begin(workflow(nodes, 'start -> ask, start -> wait'));
  await reaches(started, 'waiting');
  await ok('POST', `/runs/${started.id}/pause`);
  const { now } = Date;
  vi.spyOn(Date, 'now').mockImplementation(() => now() + 2 * 3_600_000);
  expect((await api('POST', `/runs/${started.id}/steps/ask/decision`, { approved: true })).status).toBe(409);
  await ok('POST', `/runs/${started.id}/events/go`, 'late');
  await ok('POST', `/runs/${started.id}/resume`);
  expect((await finish(started)).output).toEqual({ ask: { approved: false, comment: null }, wait: { payload: null } });
});

const decide = (run, person, approved = true) =>
  api('POST', `/runs/${run.id}/steps/ask/decision`, { approved }, person?.headers);
const statusesOf = (answers) => answers.map(({ status }) => status);

test('an approval logs who decided it, and a viewer or a read key cannot', async () => {
  const { started } = await askFor(node('flow/approval'));
  const [viewer, reader, editor] = [await makeUser({ role: 'viewer' }), await makeKey('read'), await makeUser()];
  expect(statusesOf([await decide(started, viewer), await decide(started, reader)])).toEqual([403, 403]);
  await decide(started, editor);
  expect((await finish(started)).output).toEqual({ approved: true, comment: null });
  expect((await ok('GET', `/runs/${started.id}/steps/ask`)).logs).toEqual([`Approved by ${editor.email}`]);
});

test('named approvers alone decide, each once, until enough have approved', async () => {
  const [first, second, third, outsider] = await Promise.all(
    ['viewer', 'editor', 'editor', 'owner'].map((role) => makeUser({ role })),
  );
  const approvers = [first.email.toUpperCase(), ` ${second.email}`, third.email];
  const { started, link } = await askFor(node('flow/approval', { approvers, required: 2 }));
  const byLink = await send(link, form({ approved: 'true' }));
  expect(statusesOf([byLink, await decide(started), await decide(started, outsider)])).toEqual([403, 403, 403]);

  const twice = await Promise.all([decide(started, first), decide(started, first)]);
  expect(statusesOf(twice).sort()).toEqual([200, 409]);
  const rule = { approvers: [first, second, third].map(({ email }) => email.toLowerCase()), required: 2 };
  expect(await ok('GET', `/runs/${started.id}/steps/ask/decisions`)).toMatchObject({
    rule,
    decisions: [{ by: rule.approvers[0] }],
  });
  const listed = async () => (await listAll('/approvals')).find(({ runId }) => runId === started.id)?.rule;
  await expect.poll(listed).toEqual(rule);
  expect((await send(link, { headers: { accept: 'application/json' } })).text).not.toContain('@example.com');

  const race = await Promise.all([decide(started, second), decide(started, third)]);
  expect(statusesOf(race).sort()).toEqual([200, 409]);
  const winner = race[0].status === 200 ? 1 : 2;
  expect((await finish(started)).output).toMatchObject({
    approved: true,
    decisions: [{ by: rule.approvers[0] }, { by: rule.approvers[winner] }],
  });
});

test('one rejection rejects, and a timeout keeps the approvals that were given', async () => {
  const [first, second] = [await makeUser(), await makeUser()];
  const { started: rejected } = await askFor(node('flow/approval', { required: 3 }));
  await decide(rejected, first);
  await decide(rejected, second, false);
  expect((await finish(rejected)).output).toMatchObject({
    approved: false,
    decisions: [{ approved: true }, { approved: false }],
  });

  const { started: late } = await askFor(node('flow/approval', { required: 2, timeout: '1h' }));
  await ok('POST', `/runs/${late.id}/pause`);
  await decide(late, first);
  const { now } = Date;
  vi.spyOn(Date, 'now').mockImplementation(() => now() + 2 * 3_600_000);
  expect((await decide(late, second)).status).toBe(409);
  await ok('POST', `/runs/${late.id}/resume`);
  expect((await finish(late)).output).toMatchObject({ approved: false, decisions: [{ approved: true }] });
});

test.each([
  [{ approvers: '{{ trigger.nobody }}' }, '"approvers" names nobody'],
  [{ approvers: '{{ [] }}' }, '"approvers" names nobody'],
  [{ approvers: '{{ "a@example.com; A@example.com" }}', required: 2 }, '"approvers" names only 1'],
  [{ approvers: '{{ ["Finance"] }}' }, 'email address'],
])('an approval that nobody could give fails, and is not open to all: %j', async (config, message) => {
  const { error } = await finish(await begin(workflow({ ask: node('flow/approval', config) }, 'start -> ask'), {}));
  expect(error.message).toContain(message);
});

test('named approvers cannot decide before the run has asked them', async () => {
  const person = await makeUser();
  const nodes = {
    wait: node('flow/wait-event', { event: 'go' }),
    ask: node('flow/approval', { approvers: [person.email] }),
  };
  const started = await begin(workflow(nodes, 'start -> wait -> ask'));
  await reaches(started, 'waiting');
  expect((await decide(started, person)).status).toBe(409);
});
