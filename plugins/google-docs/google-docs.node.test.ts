import { expect, test } from 'vitest';
import { googleTests } from '../_google/testing/kit.ts';
import { appendText, createDocument, getDocument, replaceText } from './actions.ts';
import { changedDocument } from './changed-document.ts';

const method = (pattern, name, result) => [
  pattern,
  `docs_v1.Params$Resource$Documents$${name}`,
  `docs_v1.Schema$${result}`,
];
const newGoogle = googleTests('google-docs', {
  api: { docs_v1: 'docs', drive_v3: 'drive' },
  methods: [
    [/files$/, 'drive_v3.Params$Resource$Files$List', 'drive_v3.Schema$FileList'],
    [/files/, 'drive_v3.Params$Resource$Files$Get', 'drive_v3.Schema$File'],
    method(/batchUpdate$/, 'Batchupdate', 'BatchUpdateDocumentResponse'),
    method(/^POST/, 'Create', 'Document'),
    method(/^GET/, 'Get', 'Document'),
  ],
});

const textRun = (content) => ({ textRun: { content } });
const paragraph = (elements, bullet) => ({ paragraph: { elements, bullet } });

test('the text has every tab, with chips, lists and tables', async () => {
  const { google, step } = newGoogle();
  const cells = ['A\n', 'B\n'].map((text) => ({ content: [paragraph([textRun(text)])] }));
  const chips = [
    { person: { personProperties: { name: 'Jo', email: 'jo@example.com' } } },
    { dateElement: { dateElementProperties: { displayText: ', 1 March' } } },
    textRun('\vsigns\n'),
  ];
  const rich = [paragraph(chips, { nestingLevel: 1 }), { table: { tableRows: [{ tableCells: cells }] } }];
  const id = google.docs.add('Offer', { Main: 'Hello 😀', Terms: rich });
  const getting = step(getDocument);
  const { title, text } = await getting.run({ document: `https://docs.google.com/document/d/${id}/edit?tab=t.0` });
  expect([title, text]).toEqual(['Offer', 'Hello 😀\n\n  - Jo, 1 March\nsigns\nA\tB']);
  expect(await getting.choices('document')).toEqual([{ value: id, label: 'Offer' }]);
});

test('a document is made and written once though an answer is lost', async () => {
  const { google, step } = newGoogle();
  const creating = step(createDocument);
  const input = { title: 'Notes', text: 'One\r\nTwo\rThree' };
  google.loseNextAnswer(/batchUpdate/);
  await expect(creating.run(input)).rejects.toMatchObject({ retry: true });
  expect(google.docs.textsOf((await creating.run(input)).id)).toEqual(['One\nTwo\nThree']);
  expect([...google.drive.files.values()].filter(({ name }) => name === 'Notes')).toHaveLength(1);
});

test('text is added as a paragraph of its own, to the tab that is named', async () => {
  const { google, run } = newGoogle();
  const document = google.docs.add('Log', { Main: 'First', Other: '' });
  for (const tab of [undefined, 'Other']) await run(appendText, { document, text: 'More', tab });
  expect(google.docs.textsOf(document)).toEqual(['First\nMore', 'More']);
  await expect(run(appendText, { document, text: 'More', tab: 'None' })).rejects.toThrow('no tab "None"');
});

test('a value that looks like a placeholder stays as it is', async () => {
  const { google, run } = newGoogle();
  const document = google.docs.add('Offer', { Main: '$name pays $sum.$note', Other: '$name_full' });
  const replacements = { $name: '$sum', $sum: 12.5, $name_full: 'Jo $name', $note: null, $date: 'x' };
  expect(await run(replaceText, { document, replacements })).toMatchObject({ replaced: 4, notFound: ['$date'] });
  expect(google.docs.textsOf(document)).toEqual(['$sum pays 12.5.', 'Jo $name']);
});

test('the trigger gives the text after each edit', async () => {
  const { google, trigger, run } = newGoogle();
  const document = google.docs.add('Log', { Main: 'First' });
  const watcher = trigger(changedDocument, { document });
  const poll = async () => (await watcher.poll()).map(({ text }) => text);
  expect([await poll(), await poll()]).toEqual([[], []]);
  await run(appendText, { document, text: 'More' });
  expect([await poll(), await poll()]).toEqual([['First\nMore'], []]);
});
