import { expect, test } from 'vitest';
import { asks, resultsIn } from '../../plugins/_models/testing/mock-model.ts';
import { plugins } from '../../plugins/index.ts';
import { makeUser } from '../testing/accounts.ts';
import { adminKey, begin, create, finish, ok, publish, reaches, send } from '../testing/app.ts';
import { fakeModel, inTurns } from '../testing/models.ts';

const listStarters = async () => (await ok('GET', '/starters')).items;
const documentOf = async (slug) => (await listStarters()).find(({ id }) => id === `starters/${slug}`).document;
const tryOut = async (slug, input) =>
  ok('POST', `/workflows/${await create(await documentOf(slug))}/runs`, { test: true, input });

test("every plugin's starters are served, and lack nothing but connections", async () => {
  const starters = await listStarters();
  expect(new Set(starters.map(({ id }) => id)).size).toBe(plugins.flatMap((plugin) => plugin.starters ?? []).length);
  expect(starters.length).toBeGreaterThanOrEqual(8);
  expect(starters.slice(0, 3).map(({ needs }) => needs)).toEqual([[], [], []]);
  for (const { id, needs, document } of starters) {
    const { issues } = await ok('POST', '/validate', document);
    expect(
      issues.filter(({ field }) => field !== 'connection'),
      id,
    ).toEqual([]);
    expect(issues.length > 0, id).toBe(needs.length > 0);
  }
});

test('the sales report totals its sample and writes a file', async () => {
  const { output } = await finish(await tryOut('sales-report'));
  const { text } = await send(`/api/files/${output.report.fileId}`, { headers: adminKey });
  expect(text).toBe('region,sales,total\r\nSouth,1,320\r\nNorth,2,175.4\r\nWest,1,45.5\r\n');
});

test('a small expense is accepted, and a large one waits for a decision', async () => {
  const small = await tryOut('expense-approval', { email: 'a@example.com', amount: 12, reason: 'Lunch' });
  expect((await finish(small)).output).toEqual({ accepted: true, amount: 12 });
  for (const [decision, output] of [
    [{ approved: true }, { accepted: true, amount: 240 }],
    [
      { approved: false, comment: 'No receipt' },
      { accepted: false, reason: 'No receipt' },
    ],
  ]) {
    const large = await tryOut('expense-approval');
    await reaches(large, 'waiting');
    await ok('POST', `/runs/${large.id}/steps/review/decision`, decision);
    expect((await finish(large)).output).toEqual(output);
  }
});

test('a large payment is released by two people, who are named', async () => {
  const run = await tryOut('payment-approval', { payee: 'Rent', amount: 4200 });
  await reaches(run, 'waiting');
  const people = [await makeUser(), await makeUser()];
  for (const { headers } of people)
    await ok('POST', `/runs/${run.id}/steps/review/decision`, { approved: true }, headers);
  const approvedBy = people.map(({ email }) => email.toLowerCase());
  expect((await finish(run)).output).toEqual({ released: true, amount: 4200, approvedBy });
});

test('the quote endpoint answers a basket, and refuses an empty one', async () => {
  expect((await finish(await tryOut('quote-endpoint'))).output).toEqual({ subtotal: 60, shipping: 7.5, total: 67.5 });
  const id = await publish(await documentOf('quote-endpoint'));
  const headers = { 'content-type': 'application/json' };
  const ask = (body) => send(`/hooks/${id}/request`, { method: 'POST', headers, body: JSON.stringify(body) });
  expect((await ask({ lines: [{ price: 50, quantity: 2 }] })).json).toEqual({ subtotal: 100, shipping: 0, total: 100 });
  expect((await ask({})).status).toBe(400);
});

test('the support agent looks an order up, and refunds it once that is approved', async () => {
  const refund = ['refund', { order: '1042', reason: 'Broken' }];
  const model = await fakeModel(
    inTurns(asks(['find_order', { order: '1042' }], ['find_order', { order: '7' }]), asks(refund), 'Refunded'),
  );
  const document = await documentOf('support-agent');
  document.nodes.find(({ id }) => id === 'support').connection = model.connection;
  const run = await begin(document, { sessionId: 'a', message: 'My lamp is broken' });
  await reaches(run, 'waiting');
  await ok('POST', `/runs/${run.id}/steps/${encodeURIComponent('support[4]/review')}/decision`, { approved: true });
  expect((await finish(run)).output.support.text).toBe('Refunded');
  expect(model.requests.slice(1).map(resultsIn)).toEqual([
    [expect.stringContaining('Desk lamp'), 'There is no such order'],
    ['{"refunded":"1042"}'],
  ]);
});
