import { driveFile, FILE_QUERY, fileIdOf, fileOutput, fileUrl, getFile, toFileOutput } from '../_google/drive-files.ts';
import { ActionError, defineAction, field, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { anyFileChoices, driveFileField, folderChoices, folderField } from './fields.ts';

export const moveFile = defineAction({
  slug: 'move-file',
  label: 'Move or rename in Google Drive',
  description: 'Moves a file or a folder to another folder, or gives it a new name',
  connection,
  input: z.object({
    file: driveFileField,
    folder: folderField('Where it goes').optional(),
    name: field.text('New name', { example: 'Paid invoice.pdf' }).optional(),
  }),
  output: fileOutput,
  options: { file: anyFileChoices, folder: folderChoices },

  async run({ file, folder, name }, context) {
    if (!folder && !name) throw new ActionError('Fill in "folder", "name" or both');
    const { id, parents } = await getFile(context, fileIdOf(file));
    // Read, since "root" is another name for a folder that the file may be in.
    const target = folder && (await getFile(context, fileIdOf(folder))).id;
    const move = target &&
      !parents.includes(target) && { addParents: target, removeParents: parents.join(',') || undefined };
    const request = {
      url: fileUrl(context, id),
      method: 'PATCH',
      query: { ...FILE_QUERY, ...move },
      json: { name: name || undefined },
    };
    return toFileOutput(await context.http.json(request, driveFile));
  },
});

export const trashFile = defineAction({
  slug: 'trash-file',
  label: 'Move to the bin in Google Drive',
  description: 'Drive deletes the file or the folder after 30 days',
  keywords: ['delete', 'trash', 'remove'],
  connection,
  input: z.object({ file: driveFileField }),
  output: fileOutput,
  options: { file: anyFileChoices },

  async run({ file }, context) {
    const request = {
      url: fileUrl(context, fileIdOf(file)),
      method: 'PATCH',
      query: FILE_QUERY,
      json: { trashed: true },
    };
    return toFileOutput(await context.http.json(request, driveFile));
  },
});

const forPeople = { showWhen: { with: ['user', 'group'] } };

export const shareFile = defineAction({
  slug: 'share-file',
  label: 'Share in Google Drive',
  description: 'Lets a person, a group, a domain or anyone with the link use a file or a folder',
  keywords: ['permission', 'public link'],
  connection,
  input: z.object({
    file: driveFileField,
    with: field.select('With', ['user', 'group', 'domain', 'anyone']).default('user'),
    address: field
      .text('Address or domain', { example: 'jo@example.com', showWhen: { with: ['user', 'group', 'domain'] } })
      .trim()
      .optional(),
    role: field.select('Role', ['reader', 'commenter', 'writer']).default('reader'),
    notify: field.boolean('Tell them by email', forPeople).default(true),
  }),
  output: fileOutput,
  display: [{ as: 'link', path: 'url' }],
  options: { file: anyFileChoices },

  async run({ file, with: type, address, role, notify }, context) {
    if (type !== 'anyone' && !address) throw new ActionError(`Fill in the "address" of the ${type} to share with`);
    const shared = await getFile(context, fileIdOf(file));
    const isPeople = type === 'user' || type === 'group';
    await context.http.json(
      {
        url: `${fileUrl(context, shared.id)}/permissions`,
        query: { supportsAllDrives: true, sendNotificationEmail: isPeople ? notify : undefined },
        json: {
          type,
          role,
          emailAddress: isPeople ? address : undefined,
          domain: type === 'domain' ? address : undefined,
        },
      },
      z.object({ id: z.string() }),
    );
    return toFileOutput(shared);
  },
});
