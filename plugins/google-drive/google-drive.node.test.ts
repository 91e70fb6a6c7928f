import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { googleTests } from '../_google/testing/kit.ts';
import { moveFile, shareFile, trashFile } from './change.ts';
import { copyFile, createFolder, uploadFile } from './create.ts';
import { downloadFile } from './download.ts';
import { findFiles } from './find.ts';
import { changedFile, newFile } from './triggers.ts';

const method = (pattern, name, result) => [pattern, `drive_v3.Params$Resource$${name}`, `drive_v3.Schema$${result}`];
const newGoogle = googleTests('google-drive', {
  api: { drive_v3: 'drive' },
  methods: [
    method(/startPageToken$/, 'Changes$Getstartpagetoken', 'StartPageToken'),
    method(/changes$/, 'Changes$List', 'ChangeList'),
    method(/generateIds$/, 'Files$Generateids', 'GeneratedIds'),
    method(/permissions$/, 'Permissions$Create', 'Permission'),
    method(/copy$/, 'Files$Copy', 'File'),
    method(/export$/, 'Files$Export', 'File'),
    method(/^GET .*files$/, 'Files$List', 'FileList'),
    method(/files$/, 'Files$Create', 'File'),
    method(/^PATCH/, 'Files$Update', 'File'),
    method(/^GET/, 'Files$Get', 'File'),
  ],
});

const named = ({ files }, name) => [...files.values()].filter((file) => file.name === name);

test.each([
  ['lost', (google) => google.loseNextAnswer(/^PUT/)],
  ['refused', (google) => google.failNext(/^PUT/, 403, 'User rate limit exceeded.', 'userRateLimitExceeded')],
])('a file goes to a shared drive once though an attempt is %s, and comes back the same', async (_, spoil) => {
  const { google, step } = newGoogle();
  const folder = google.drive.addFolder('Team', { driveId: 'shared-1' });
  const [uploading, downloading, bytes] = [step(uploadFile), step(downloadFile), randomBytes(50_000)];
  const file = await uploading.files.create(bytes, { name: 'Ø "1".png', type: 'image/png' });
  const input = { file, folder: `https://drive.google.com/drive/u/0/folders/${folder.id}?usp=sharing` };
  spoil(google);
  await expect(uploading.run(input)).rejects.toMatchObject({ retry: true });
  const stored = await uploading.run(input);
  expect(stored).toMatchObject({ folder: folder.id, size: 50_000, type: 'image/png' });
  expect(named(google.drive, file.name)).toHaveLength(1);

  const back = (await downloading.run({ file: stored.url })).file;
  expect([back.name, bytes.equals(downloading.files.bytesOf(back))]).toEqual([file.name, true]);
});

test('text becomes a document, which is downloaded in a format that it has', async () => {
  const { run } = newGoogle();
  const { id } = await run(uploadFile, { text: '<h1>Æ</h1>', type: 'text/html', name: 'Offer', convertTo: 'document' });
  const nameAs = async (format, file = id) => (await run(downloadFile, { file, format })).file.name;
  expect([await nameAs(), await nameAs('pdf')]).toEqual(['Offer.docx', 'Offer.pdf']);
  await expect(nameAs('csv')).rejects.toThrow('is a document, which can be downloaded as docx, pdf');
  await expect(nameAs('pdf', 'root')).rejects.toThrow('is a folder, which cannot');
  await expect(run(uploadFile, { name: 'a' })).rejects.toThrow('Fill in "file" or "text"');
});

test('a search takes text as text, reads every page, and leaves out the bin', async () => {
  const { google, run } = newGoogle({ pageSize: 2 });
  const folder = await run(createFolder, { name: 'Bills' });
  const odd = "Jo's \\' or name contains '";
  for (const name of ['Bill 1', 'Bill 2', 'Bill 3', odd])
    google.drive.add({ name, parents: [folder.id], content: `In ${name}` });
  await run(trashFile, { file: google.drive.add({ name: 'Bill 4' }).id });
  const names = async (input) => (await run(findFiles, input)).files.map(({ name }) => name);
  expect(await names({ text: 'bill', kind: 'file' })).toEqual(['Bill 3', 'Bill 2', 'Bill 1']);
  expect(await names({ text: odd, match: 'whole-name', folder: folder.id })).toEqual([odd]);
  expect(await names({ text: 'in bill 2', match: 'content' })).toEqual(['Bill 2']);
  expect(await names({ folder: 'root' })).toEqual(['Bills']);
  expect((await run(findFiles, { limit: 3 })).hasMore).toBe(true);
  await expect(names({ match: 'whole-name', text: '' })).rejects.toThrow('the name to look for');
});

test('a file is copied, moved, renamed and shared', async () => {
  const { google, run, step } = newGoogle();
  const folder = google.drive.addFolder('Done');
  const { id: file } = await run(copyFile, { file: google.drive.add({ name: 'Template' }).id, name: 'Offer' });
  expect(await run(moveFile, { file, folder: 'root' })).toMatchObject({ folder: 'root-folder' });
  expect(await run(moveFile, { file, folder: folder.id, name: 'Sent' })).toMatchObject({
    folder: folder.id,
    name: 'Sent',
  });
  await run(shareFile, { file, address: 'jo@example.com', role: 'writer' });
  await run(shareFile, { file, with: 'anyone', address: 'left over' });
  await expect(run(shareFile, { file })).rejects.toThrow('"address" of the user');
  expect(google.drive.files.get(file).permissions).toEqual([
    { type: 'user', role: 'writer', emailAddress: 'jo@example.com' },
    { type: 'anyone', role: 'reader' },
  ]);
  expect((await step(moveFile).choices('folder')).map(({ label }) => label)).toEqual(['My Drive', 'Done']);
});

test.each([undefined, 'shared-1'])('triggers tell new files from changed ones, in the drive %s', async (driveId) => {
  const { google, trigger, run } = newGoogle({ pageSize: 2 });
  const { add, addFolder, touch } = google.drive;
  const [folder, elsewhere] = [addFolder('Inbox', { driveId }).id, addFolder('Other', { driveId }).id];
  const olds = ['Old 1', 'Old 2', 'Old 3'].map((name) => add({ name, parents: [folder] }));
  const outside = add({ name: 'Moved in', parents: [elsewhere] });
  const watchers = [newFile, changedFile].map((definition) => trigger(definition, { folder }));
  const poll = () =>
    Promise.all(watchers.map(async (watcher) => (await watcher.poll()).map(({ name }) => name).join()));
  expect(await poll()).toEqual(['', '']);

  add({ name: 'New', parents: [folder] });
  add({ name: 'Not here', parents: [elsewhere] });
  addFolder('A folder', { parents: [folder] });
  await run(moveFile, { file: outside.id, folder });
  touch(olds[0].id);
  touch(olds[1].id, { isEdit: false });
  await run(trashFile, { file: olds[2].id });
  expect([await poll(), await poll()]).toEqual([
    ['New,Moved in', 'Old 1'],
    ['', ''],
  ]);
  expect((await watchers[0].test()).at(-1).name).toBe('Old 1');
  await expect(trigger(newFile, { folder: outside.id }).poll()).rejects.toThrow('is not a folder');
});
