import { createHash, timingSafeEqual } from 'node:crypto';
import { charsetOf, decodeText, groupPairs, isJsonType, parseJson, readBytes } from '../../../../plugins/_sdk/index.ts';
import { limits } from '../../../workflow/limits.ts';

const digest = (text: string) => createHash('sha256').update(text).digest();

export const matchesSecret = (given: string, secret: string) => timingSafeEqual(digest(given), digest(secret));
export const refuse = (status: number, message: string) => Response.json({ error: { message } }, { status });

/** Undefined for an empty body. */
export async function readBody(request: Request, mediaType = 'application/json'): Promise<unknown> {
  const charset = charsetOf(request.headers.get('content-type'));
  const text = decodeText(await readBytes(request, limits.valueBytes), charset);
  if (isJsonType(mediaType)) return text.trim() === '' ? undefined : parseJson(text, limits.valueDepth);
  if (text === '') return undefined;
  return mediaType === 'application/x-www-form-urlencoded' ? groupPairs(new URLSearchParams(text)) : text;
}
