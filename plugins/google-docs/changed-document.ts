import { fileIdOf, getFile } from '../_google/drive-files.ts';
import { defineTrigger, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { documentField, documentOptions, documentOutput, readDocument } from './document.ts';

export const changedDocument = defineTrigger({
  slug: 'changed-document',
  label: 'Changed Google document',
  description: 'Starts a run with the text of a document, each time it has been edited',
  keywords: ['updated', 'modified', 'edited'],
  connection,
  input: z.object({ document: documentField }),
  output: documentOutput,
  options: documentOptions,

  async poll({ document }, context) {
    const { id, modifiedTime } = await getFile(context, fileIdOf(document));
    return { items: [{ id, version: modifiedTime, data: id }] };
  },
  complete: (id, _input, { http }) => readDocument(http, id),
});
