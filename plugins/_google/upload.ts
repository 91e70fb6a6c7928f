import { ActionError, type HttpRequest, type z } from '../_sdk/index.ts';
import type { GoogleContext } from './drive-files.ts';

interface Upload {
  /** The method's ordinary address. */
  url: string;
  query?: Record<string, unknown>;
  metadata: object;
  type: string;
  size: number;
  body: HttpRequest['body'];
}

/** Sends content of any size, as a resumable upload in one piece. */
export async function upload<Schema extends z.ZodType>({ http }: GoogleContext, request: Upload, schema: Schema) {
  const { query, metadata, type, size, body } = request;
  const { origin, pathname } = new URL(request.url);
  const opened = await http.send({
    url: `${origin}/upload${pathname}`,
    query: { ...query, uploadType: 'resumable' },
    headers: { 'x-upload-content-type': type, 'x-upload-content-length': size },
    json: metadata,
  });
  await opened.body?.cancel();
  const url = opened.headers.get('location');
  if (!url) throw new ActionError('Google gave no address to upload to');
  const headers = { 'content-type': type, 'content-length': size };
  return http.json({ url, method: 'PUT', headers, body }, schema);
}
