import { type Code, type Fields, js, lacking } from '../../syntax/code.ts';

/** A file's details under Drive's own names. */
export const driveFile = (file: Code): Fields => ({
  id: js`${file}.id`,
  name: js`${file}.name`,
  mimeType: js`${file}.type`,
  size: js`${file}.size?.toString()`,
  parents: [js`${file}.folder`],
  webViewLink: js`${file}.url`,
  webContentLink: js`"https://drive.google.com/uc?id=" + ${file}.id + "&export=download"`,
  createdTime: js`${file}.createdAt`,
  modifiedTime: js`${file}.modifiedAt`,
  originalFilename: js`${file}.name`,
  fileExtension: js`${file}.name.split(".").slice(1).at(-1)`,
  ...lacking('owners', 'lastModifyingUser', 'thumbnailLink', 'exportLinks', 'md5Checksum'),
});
