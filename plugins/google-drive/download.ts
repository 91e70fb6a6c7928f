import {
  type DriveFile,
  fileIdOf,
  fileUrl,
  GOOGLE_TYPES,
  type GoogleContext,
  getFile,
} from '../_google/drive-files.ts';
import { ActionError, defineAction, field, fileSchema, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { anyFileChoices, driveFileField } from './fields.ts';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const FORMATS = {
  pdf: 'application/pdf',
  docx: `${OFFICE}.wordprocessingml.document`,
  xlsx: `${OFFICE}.spreadsheetml.sheet`,
  pptx: `${OFFICE}.presentationml.presentation`,
  csv: 'text/csv',
  txt: 'text/plain',
  md: 'text/markdown',
  html: 'text/html',
};
type Format = keyof typeof FORMATS;

/** What each of Google's own kinds can become. The first is the default. */
const FORMATS_OF: Record<string, Format[]> = {
  [GOOGLE_TYPES.document]: ['docx', 'pdf', 'txt', 'md', 'html'],
  [GOOGLE_TYPES.spreadsheet]: ['xlsx', 'pdf', 'csv'],
  [GOOGLE_TYPES.presentation]: ['pptx', 'pdf', 'txt'],
  'application/vnd.google-apps.drawing': ['pdf'],
};

function downloadOf(context: GoogleContext, { id, name, mimeType }: DriveFile, wanted: Format | undefined) {
  const url = fileUrl(context, id);
  if (!mimeType.startsWith('application/vnd.google-apps.'))
    return { request: { url, query: { alt: 'media', supportsAllDrives: true } }, name, type: mimeType };

  const formats = FORMATS_OF[mimeType] ?? [];
  const [kind, format = formats[0]] = [mimeType.split('.').at(-1), wanted];
  if (!format || formats.length === 0)
    throw new ActionError(`${JSON.stringify(name)} is a ${kind}, which cannot be downloaded`);
  if (!formats.includes(format))
    throw new ActionError(`${JSON.stringify(name)} is a ${kind}, which can be downloaded as ${formats.join(', ')}`);
  const type = FORMATS[format];
  return { request: { url: `${url}/export`, query: { mimeType: type } }, name: `${name}.${format}`, type };
}

export const downloadFile = defineAction({
  slug: 'download-file',
  label: 'Download from Google Drive',
  description: 'Gives a file to later steps. Documents, spreadsheets and slides are converted',
  keywords: ['get', 'read', 'export', 'pdf'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    file: driveFileField,
    format: field
      .select('Format', ['pdf', 'docx', 'xlsx', 'pptx', 'csv', 'txt', 'md', 'html'], {
        description: "For Google's own kinds, which become Office files by default. Other files come as they are",
      })
      .optional(),
  }),
  output: z.object({ file: fileSchema }),
  options: { file: anyFileChoices },

  async run({ file, format }, context) {
    const { http, files } = context;
    const { request, ...about } = downloadOf(context, await getFile(context, fileIdOf(file)), format);
    return { file: await files.create(http.stream(await http.send(request)), about) };
  },
});
