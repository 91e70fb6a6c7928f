import {
  fileChoices,
  fileField,
  fileIdOf,
  GOOGLE_TYPES,
  type GoogleContext,
  isOfType,
  quoted,
} from '../_google/drive-files.ts';

export const IS_NO_FOLDER = `mimeType != ${quoted(GOOGLE_TYPES.folder)}`;

export const driveFileField = fileField('File', { example: '1a2B3c4D5e6F7g8H9i0J' });
export const folderField = (description: string) => fileField('Folder', { description });

export const parentsOf = (folder: string | undefined) => (folder ? [fileIdOf(folder)] : undefined);

export const anyFileChoices = (context: GoogleContext) => fileChoices(context, IS_NO_FOLDER);

export const folderChoices = async (context: GoogleContext) => [
  { value: 'root', label: 'My Drive' },
  ...(await fileChoices(context, isOfType('folder'))),
];
