import { expect, test, vi } from 'vitest';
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
