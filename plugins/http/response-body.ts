import {
  type ActionContext,
  BodyError,
  charsetOf,
  decodeText,
  isJsonType,
  isTextType,
  mediaTypeOf,
  parseJson,
} from '../_sdk/index.ts';

function fileNameOf(response: Response): string {
  const disposition = response.headers.get('content-disposition') ?? '';
  const encoded = /filename\*\s*=\s*utf-8''([^;]+)/i.exec(disposition)?.[1];
  const plain = /filename\s*=\s*(?:"([^"]*)"|([^;\s]+))/i.exec(disposition);
  if (!encoded && plain) return plain[1] ?? plain[2] ?? 'download';
  const name = encoded ?? URL.parse(response.url)?.pathname.split('/').pop();
  try {
    return decodeURIComponent(name || 'download');
  } catch {
    return name || 'download';
  }
}

/** JSON becomes a value and text a string. Anything else becomes a file, as does text that cannot be decoded. */
export async function decodeBody(response: Response, { http, files, limits }: ActionContext): Promise<unknown> {
  if (!response.body) return null;
  const contentType = response.headers.get('content-type');
  const mediaType = mediaTypeOf(contentType);
  const about = { name: fileNameOf(response), type: contentType ?? 'application/octet-stream' };
  if (mediaType && !isTextType(mediaType)) return files.create(response.body, about);

  const bytes = await http.bytes(response);
  if (bytes.length === 0) return null;
  let text: string;
  try {
    text = decodeText(bytes, charsetOf(contentType));
  } catch (error) {
    if (error instanceof BodyError) return files.create(bytes, about);
    throw error;
  }
  return isJsonType(mediaType) ? parseJson(text, limits.valueDepth) : text;
}
