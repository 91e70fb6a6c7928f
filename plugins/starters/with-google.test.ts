import { expect, onTestFinished, test } from 'vitest';
import { connect, finish, listAll, ok, publish, send } from '../../worker/testing/app.ts';
import { fakeModel } from '../../worker/testing/models.ts';
import { fakeService } from '../../worker/testing/service.ts';
import { fakeGoogle } from '../_google/testing/fake-google.ts';
import { createFakeTelegram, PERSON } from '../telegram/testing/fake.ts';

/** Publishes a starter as a person would: with connections made, and the spreadsheet, folder and chat chosen. */
async function publishStarter(slug, { rows = [], model } = {}) {
  const [google, bot] = [fakeGoogle(), createFakeTelegram()];
  const { url } = fakeService(google.answer);
  const chosen = {
    'choose-a-spreadsheet': google.sheets.add('Sheet', { Sheet1: rows }),
    'choose-a-folder': google.drive.addFolder('Files', { id: 'files' }).id,
    'choose-a-chat': String(PERSON.id),
  };
  async function connectTo(type) {
    if (type === 'ai') return (await fakeModel(model)).connection;
    if (type === 'telegram') return connect(type, { apiKey: bot.token, baseUrl: fakeService(bot.answer).url });
    const name = await connect(type, google.valuesFor(type, url));
    await send(google.accounts.allow((await ok('POST', `/connections/${name}/authorize`)).url));
    return name;
  }

  const starter = (await ok('GET', '/starters')).items.find(({ id }) => id === `starters/${slug}`);
  const document = JSON.parse(JSON.stringify(starter.document), (_, value) =>
    Object.hasOwn(chosen, value) ? chosen[value] : value,
  );
  const connections = {};
  for (const node of document.nodes) {
    const type = /^(?:trigger\/)?(google-\w+|gmail|telegram|ai)\//.exec(node.type)?.[1];
    if (type) node.connection = connections[type] ??= await connectTo(type);
    // Only the test polls.
    if (type && node.type.startsWith('trigger/')) node.config.every = '1d';
  }
  const id = await publish(document);
  onTestFinished(() => ok('DELETE', `/workflows/${id}`));

  async function expectRuns(count) {
    const listRuns = () => listAll(`/runs?workflow=${id}`);
    await expect.poll(listRuns).toHaveLength(count);
    const runs = await Promise.all((await listRuns()).map(finish));
    expect(runs).toMatchObject(Array(count).fill({ error: null, status: 'succeeded' }));
  }
  const poll = () => ok('POST', `/workflows/${id}/triggers/${document.nodes[0].id}/poll`, {});
  return { id, google, bot, poll, expectRuns };
}

test('a new row becomes one Telegram message', async () => {
  const rows = [['Name', 'Note', 'Sum'], ['Ann']];
  const { bot, poll, expectRuns } = await publishStarter('row-to-telegram', { rows });
  await poll();
  rows.push(['<b>*Bo_', '', { shown: '$1,200', value: 1200 }]);
  await poll();
  await poll();
  await expectRuns(1);
  expect(bot.sent).toMatchObject([{ text: 'New in row 3\nName: <b>*Bo_\nSum: $1,200' }]);
});

test('a lead who writes twice has one row, and is thanked once', async () => {
  const rows = [];
  const { id, google, expectRuns } = await publishStarter('leads-to-sheet', { rows });
  for (const [email, message] of [
    ['jo@example.com', 'Hello'],
    ['Jo@example.com', '=1+1'],
  ]) {
    const body = new URLSearchParams({ name: 'Jo', email, message });
    await send(`/forms/${id}/form`, { method: 'POST', body });
  }
  await expectRuns(2);
  expect(rows).toEqual([
    ['Email', 'Name', 'Message'],
    ['jo@example.com', 'Jo', '=1+1'],
  ]);
  expect(google.gmail.sent).toMatchObject([{ to: [{ address: 'jo@example.com' }] }]);
});

test("an email's attachments are filed and listed", async () => {
  const rows = [];
  const { google, poll, expectRuns } = await publishStarter('file-attachments', { rows });
  await poll();
  const files = ['a', 'b'].map((name) => ({ name: `${name}.pdf`, type: 'application/pdf', content: name }));
  google.gmail.receive({ subject: 'Hello', text: 'No files' });
  google.gmail.receive({ subject: 'Bills', text: 'Two', files, at: Date.parse('2026-03-01T12:00Z') });
  await poll();
  await expectRuns(1);
  const stored = [...google.drive.files.values()].filter(({ parents }) => parents.includes('files'));
  expect(stored.map(({ name, bytes }) => `${name} ${Buffer.from(bytes)}`)).toEqual([
    '2026-03-01 a.pdf a',
    '2026-03-01 b.pdf b',
  ]);
  expect(rows.slice(1)).toEqual(stored.map(({ name, webViewLink }) => [name, 'jo@example.com', 'Bills', webViewLink]));
});

test('a question gets a draft and a newsletter a label, and nothing is sent', async () => {
  function model({ body }) {
    const asked = JSON.stringify(body.messages);
    if (!asked.includes('Classify')) return 'We open at nine.';
    return JSON.stringify({ class: asked.includes('Subject: Hours') ? 'question' : 'newsletter' });
  }
  const { google, poll, expectRuns } = await publishStarter('draft-replies', { model });
  await poll();
  const emails = ['Hours', 'News'].map((subject) => google.gmail.receive({ subject, text: 'Hello' }));
  await poll();
  await expectRuns(2);
  expect(google.gmail.drafts).toMatchObject([
    { subject: 'Re: Hours', text: expect.stringContaining('We open at nine.') },
  ]);
  expect([google.gmail.sent, emails.map(({ labelIds }) => labelIds.length)]).toEqual([[], [2, 3]]);
});

test('the agenda has the events that are near, in order', async () => {
  const { id, google, bot } = await publishStarter('daily-agenda');
  const inHours = (hours) => ({ dateTime: new Date(Date.now() + hours * 3_600_000).toISOString() });
  const events = Object.entries({ Later: 5, Soon: 2, Tomorrow: 30 }).map(([summary, hours]) =>
    google.calendar.put({ summary, start: inHours(hours), end: inHours(hours + 1) }),
  );
  expect((await finish(await ok('POST', `/workflows/${id}/runs`, {}))).error).toBeNull();
  const [later, soon] = events.map(({ summary, start }) => `${start.dateTime.slice(11, 16)} ${summary}`);
  expect(bot.sent).toMatchObject([{ text: `Today\n${soon}\n${later}` }]);
});
