import { fileIdOf, fileOutput, getFile, isOfType, quoted, searchPage, toFileOutput } from '../_google/drive-files.ts';
import { ActionError, collectPages, defineAction, field, limitField, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { folderChoices, folderField, IS_NO_FOLDER } from './fields.ts';

export const findFiles = defineAction({
  slug: 'find-files',
  label: 'Find files in Google Drive',
  description: 'Lists a folder, or searches by name or content',
  keywords: ['search', 'list folder'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    folder: folderField('What is directly in it. All of Drive by default').optional(),
    text: field.text('Search for').optional(),
    match: field
      .select('Look in', ['name', 'whole-name', 'content'], {
        description: 'In a name, Drive finds the start of any word',
      })
      .default('name'),
    kind: field.select('Kind', ['any', 'file', 'folder', 'document', 'spreadsheet', 'presentation']).default('any'),
    limit: limitField(),
    query: field
      .text('Query', {
        description: "A further condition in Drive's query language. Values in it are not escaped",
        group: 'More',
      })
      .optional(),
  }),
  output: z.object({ files: z.array(fileOutput), count: z.number(), hasMore: z.boolean() }),
  display: [{ as: 'table', path: 'files' }],
  options: { folder: folderChoices },

  async run({ folder, text, match, kind, limit, query }, context) {
    // A name that is missing would otherwise find every file, and a later step take the first for the one it meant.
    if (match === 'whole-name' && !text) throw new ActionError('Fill in "text" with the name to look for');
    const parent = folder ? await getFile(context, fileIdOf(folder)) : undefined;
    const comparison = { name: 'name contains', 'whole-name': 'name =', content: 'fullText contains' }[match];
    const conditions = [
      parent && `${quoted(parent.id)} in parents`,
      text && `${comparison} ${quoted(text)}`,
      kind !== 'any' && (kind === 'file' ? IS_NO_FOLDER : isOfType(kind)),
      query && `(${query})`,
    ].filter((condition): condition is string => Boolean(condition));

    let isIncomplete = false;
    const { items, hasMore } = await collectPages(limit, async (pageToken, wanted) => {
      const page = await searchPage(context, { conditions, driveId: parent?.driveId, pageToken, wanted });
      isIncomplete ||= page.incompleteSearch === true;
      return { items: page.files, next: page.nextPageToken };
    });
    if (isIncomplete) context.log('Google did not search every shared drive. Name a folder to be sure of the result');
    return { files: items.map(toFileOutput), count: items.length, hasMore: hasMore || isIncomplete };
  },
});
