import { driveUrlOf, type GoogleValues } from '../_google/connection.ts';
import {
  type DriveFile,
  driveFile,
  FILE_QUERY,
  fileIdOf,
  fileOutput,
  fileUrl,
  GOOGLE_TYPES,
  getFile,
  toFileOutput,
} from '../_google/drive-files.ts';
import { unlessStatus } from '../_google/errors.ts';
import { upload } from '../_google/upload.ts';
import { type ActionContext, ActionError, defineAction, field, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { anyFileChoices, driveFileField, folderChoices, folderField, parentsOf } from './fields.ts';

const intoFolder = folderField('My Drive by default').optional();
const showsLink = [{ as: 'link', path: 'url' }] as const;

/** The id is got and saved first, so that an attempt which follows a lost answer finds the file and makes no second. */
async function createOnce(context: ActionContext<GoogleValues>, create: (id: string) => Promise<DriveFile>) {
  const { http, connection, progress, saveProgress } = context;
  if (typeof progress === 'string') return (await unlessStatus([404], getFile(context, progress))) ?? create(progress);
  const request = { url: `${driveUrlOf(connection)}/files/generateIds`, query: { count: 1 } };
  const { ids } = await http.json(request, z.object({ ids: z.tuple([z.string()]) }));
  await saveProgress(ids[0]);
  return create(ids[0]);
}

export const uploadFile = defineAction({
  slug: 'upload-file',
  label: 'Upload to Google Drive',
  description: 'Stores a file or a text in a folder',
  keywords: ['save', 'store', 'create file'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    file: field.file('File', { description: 'From an earlier step' }).optional(),
    text: field.multiline('Or text', { example: 'Notes of the meeting' }).optional(),
    name: field.text('Name', { description: "The file's own by default", example: 'notes.txt' }).optional(),
    folder: intoFolder,
    convertTo: field
      .select('Convert to', ['document', 'spreadsheet', 'presentation'], {
        description: "One of Google's own kinds",
        group: 'More',
      })
      .optional(),
    type: field.text('Content type', { description: 'Such as text/html or text/csv', group: 'More' }).optional(),
  }),
  output: fileOutput,
  display: showsLink,
  options: { folder: folderChoices },

  async run({ file, text, folder, convertTo, ...input }, context) {
    const name = input.name || file?.name;
    if (file ? text : text === undefined) throw new ActionError('Fill in "file" or "text", and not both');
    if (!name) throw new ActionError('Fill in "name"');
    const bytes = new TextEncoder().encode(text);
    const request = {
      url: `${driveUrlOf(context.connection)}/files`,
      query: FILE_QUERY,
      type: input.type || (file ? file.type || 'application/octet-stream' : 'text/plain'),
      size: file?.size ?? bytes.length,
      body: file ? () => context.files.open(file) : bytes,
    };
    const send = (more: object) =>
      upload(context, { ...request, metadata: { name, parents: parentsOf(folder), ...more } }, driveFile);
    // Google's own kinds take no id that was made beforehand.
    return toFileOutput(
      await (convertTo ? send({ mimeType: GOOGLE_TYPES[convertTo] }) : createOnce(context, (id) => send({ id }))),
    );
  },
});

export const createFolder = defineAction({
  slug: 'create-folder',
  label: 'Create a folder in Google Drive',
  description: 'Makes a folder, even if another has that name',
  keywords: ['new directory'],
  connection,
  input: z.object({ name: field.text('Name', { example: 'Invoices' }).min(1), folder: intoFolder }),
  output: fileOutput,
  display: showsLink,
  options: { folder: folderChoices },

  async run({ name, folder }, context) {
    const metadata = { name, parents: parentsOf(folder), mimeType: GOOGLE_TYPES.folder };
    const url = `${driveUrlOf(context.connection)}/files`;
    const create = (id: string) => context.http.json({ url, query: FILE_QUERY, json: { id, ...metadata } }, driveFile);
    return toFileOutput(await createOnce(context, create));
  },
});

export const copyFile = defineAction({
  slug: 'copy-file',
  label: 'Copy a file in Google Drive',
  description: 'Makes a copy, such as of a document that serves as a template',
  keywords: ['duplicate', 'template'],
  connection,
  input: z.object({
    file: driveFileField,
    name: field.text('Name of the copy').optional(),
    folder: folderField("The original's by default").optional(),
  }),
  output: fileOutput,
  display: showsLink,
  options: { file: anyFileChoices, folder: folderChoices },

  async run({ file, name, folder }, context) {
    const json = { name: name || undefined, parents: parentsOf(folder) };
    const url = `${fileUrl(context, fileIdOf(file))}/copy`;
    return toFileOutput(await context.http.json({ url, query: FILE_QUERY, json }, driveFile));
  },
});
