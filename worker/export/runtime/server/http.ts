import { createHash, timingSafeEqual } from 'node:crypto';
import { isCsvType } from '../../../../plugins/_sdk/body/text.ts';
import { charsetOf, decodeText, groupPairs, isJsonType, parseJson, readBytes } from '../../../../plugins/_sdk/index.ts';
import { limits } from '../../../workflow/limits.ts';
import { files } from '../files.ts';

const digest = (text: string) => createHash('sha256').update(text).digest();

export const matchesSecret = (given: string, secret: string) => timingSafeEqual(digest(given), digest(secret));
export const refuse = (status: number, message: string) => Response.json({ error: { message } }, { status });

/** Undefined for an empty body. A CSV that is large, or in an unnamed code page, becomes a file. */
export async function readBody(request: Request, mediaType = 'application/json'): Promise<unknown> {
  const type = request.headers.get('content-type') ?? '';
  const isCsv = isCsvType(mediaType);
  const bytes = await readBytes(request, isCsv ? limits.fileBytes : limits.valueBytes);
  if (bytes.length > limits.valueBytes) return files.create(bytes, { name: 'body', type });
  let text: string;
  try {
    text = decodeText(bytes, charsetOf(type));
  } catch (error) {
    if (isCsv) return files.create(bytes, { name: 'body', type });
    throw error;
  }
  if (isJsonType(mediaType)) return text.trim() === '' ? undefined : parseJson(text, limits.valueDepth);
  if (text === '') return undefined;
  return mediaType === 'application/x-www-form-urlencoded' ? groupPairs(new URLSearchParams(text)) : text;
}
