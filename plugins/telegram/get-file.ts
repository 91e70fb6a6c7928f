import { ActionError, defineAction, type Files, field, fileSchema, type Http, z } from '../_sdk/index.ts';
import { callTelegram, connection } from './connection.ts';

export const DOWNLOAD_BYTES = 20 * 1024 * 1024;

/** Telegram serves every download as a stream of bytes, so the path's ending has to tell. */
const TYPES = new Map([
  ['jpg', 'image/jpeg'],
  ['png', 'image/png'],
  ['webp', 'image/webp'],
  ['oga', 'audio/ogg'],
  ['ogg', 'audio/ogg'],
  ['mp3', 'audio/mpeg'],
  ['m4a', 'audio/mp4'],
  ['mp4', 'video/mp4'],
  ['pdf', 'application/pdf'],
  ['csv', 'text/csv'],
  ['txt', 'text/plain'],
]);

export async function download(
  { http, files }: { http: Http; files: Pick<Files, 'create'> },
  { file_id, file_name, mime_type }: { file_id: string; file_name?: string; mime_type?: string },
) {
  const { file_path: path } = await callTelegram(
    http,
    'getFile',
    { file_id },
    z.object({ file_path: z.string().optional() }),
  );
  if (!path) throw new ActionError('Telegram has no download for this file');
  const parts = path.split('/');
  const response = await http.send({ url: ['file', ...parts.map(encodeURIComponent)].join('/') });
  const type = mime_type ?? TYPES.get(path.split('.').at(-1)?.toLowerCase() ?? '') ?? 'application/octet-stream';
  return files.create(http.stream(response), { name: file_name || (parts.at(-1) ?? 'file'), type });
}

export const getFile = defineAction({
  slug: 'get-file',
  label: 'Download Telegram file',
  description: 'Fetches a photo, a voice message or a document that the bot was sent, of up to 20 MB',
  connection,
  timeoutMs: 5 * 60_000,
  input: z.object({
    fileId: field.text('File id', { description: "Telegram's id, such as the trigger's telegramFileId" }).trim().min(1),
    name: field.text('Name', { description: 'Telegram does not keep the original one' }).optional(),
  }),
  output: z.object({ file: fileSchema }),
  run: async ({ fileId, name }, context) => ({ file: await download(context, { file_id: fileId, file_name: name }) }),
});
