import { driveUrlOf, type GoogleValues } from '../_google/connection.ts';
import {
  type DriveFile,
  driveFile,
  FILE_FIELDS,
  fileIdOf,
  fileOutput,
  GOOGLE_TYPES,
  getFile,
  quoted,
  searchPage,
  toFileOutput,
} from '../_google/drive-files.ts';
import { ActionError, defineTrigger, field, type PollContext, type PollPage, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { folderChoices, folderField } from './fields.ts';

// A file's times miss one that is moved in, or synced with its old dates. Drive's log of changes misses neither.

const PAGE_SIZE = 1000;
const TESTED_FILES = 5;

const input = z.object({
  folder: folderField('What is directly in it counts, and not what is in its folders'),
  kind: field.select('Kind', ['file', 'folder', 'any']).default('file'),
});

const position = z.object({ token: z.string(), folderId: z.string(), driveId: z.string().optional() });
const listingPage = position.extend({ pageToken: z.string().optional() });
const changePage = z.object({
  changes: z.array(z.object({ file: driveFile.optional() })),
  nextPageToken: z.string().optional(),
  newStartPageToken: z.string().optional(),
});

type Input = z.output<typeof input>;
type Context = PollContext<GoogleValues>;
type Page = PollPage<z.output<typeof fileOutput>>;

const toItems = (files: DriveFile[], { kind }: Input) =>
  files
    .filter(({ mimeType }) => kind === 'any' || (kind === 'folder') === (mimeType === GOOGLE_TYPES.folder))
    .map((file) => ({ id: file.id, version: file.modifiedTime, data: toFileOutput(file) }));

async function startPosition(context: Context, folder: string): Promise<z.output<typeof listingPage>> {
  const { id: folderId, driveId, mimeType, name } = await getFile(context, fileIdOf(folder));
  if (mimeType !== GOOGLE_TYPES.folder) throw new ActionError(`${JSON.stringify(name)} is not a folder`);
  const { startPageToken } = await context.http.json(
    { url: `${driveUrlOf(context.connection)}/changes/startPageToken`, query: { driveId, supportsAllDrives: true } },
    z.object({ startPageToken: z.string() }),
  );
  return { token: startPageToken, folderId, driveId };
}

/** Lists what the folder holds now, so that a later change to one of these is not taken for a new file. */
async function listFolder(config: Input, context: Context): Promise<Page> {
  const { pageToken, ...start } = context.page
    ? listingPage.parse(context.page)
    : await startPosition(context, config.folder);
  const conditions = [`${quoted(start.folderId)} in parents`];
  const page = await searchPage(context, { conditions, driveId: start.driveId, pageToken });
  const items = toItems(page.files, config);
  if (context.mode === 'test') return { items: items.slice(0, TESTED_FILES).reverse() };
  return page.nextPageToken ? { items, next: { ...start, pageToken: page.nextPageToken } } : { items, cursor: start };
}

async function readChanges(config: Input, { http, connection, cursor, page }: Context): Promise<Page> {
  const { token, folderId, driveId } = position.parse(cursor);
  const query = {
    pageToken: page ?? token,
    pageSize: PAGE_SIZE,
    driveId,
    supportsAllDrives: true,
    includeItemsFromAllDrives: true,
    fields: `nextPageToken,newStartPageToken,changes(file(${FILE_FIELDS}))`,
  };
  const answer = await http.json({ url: `${driveUrlOf(connection)}/changes`, query }, changePage);
  const files = answer.changes.flatMap(({ file }) => (file?.parents.includes(folderId) && !file.trashed ? [file] : []));
  return {
    items: toItems(files, config),
    next: answer.nextPageToken,
    cursor: answer.newStartPageToken ? { token: answer.newStartPageToken, folderId, driveId } : undefined,
  };
}

const pollFolder = (config: Input, context: Context) =>
  context.mode === 'later' ? readChanges(config, context) : listFolder(config, context);

const shared = { connection, every: '1m', input, output: fileOutput, options: { folder: folderChoices } };

export const newFile = defineTrigger({
  ...shared,
  slug: 'new-file',
  label: 'New file in Google Drive',
  description: 'Starts a run for each file that is made in a folder, or moved there',
  keywords: ['uploaded', 'created', 'watch folder'],
  poll: async (config, context): Promise<Page> => ({ ...(await pollFolder(config, context)), startOn: 'new' }),
});

export const changedFile = defineTrigger({
  ...shared,
  slug: 'changed-file',
  label: 'Changed file in Google Drive',
  description: 'Starts a run each time a file in a folder has been changed',
  keywords: ['updated', 'modified', 'edited'],
  poll: async (config, context): Promise<Page> => ({ ...(await pollFolder(config, context)), startOn: 'changed' }),
});
