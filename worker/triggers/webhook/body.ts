import { charsetOf, decodeText, groupPairs, isJsonType, mediaTypeOf, parseJson } from '../../../plugins/_sdk/index.ts';
import { limits } from '../../workflow/limits.ts';

/** A delivery's body as a value. */
export function parseBody(bytes: Uint8Array, contentType: string | null): unknown {
  if (bytes.length === 0) return null;
  const mediaType = mediaTypeOf(contentType);
  const text = decodeText(bytes, charsetOf(contentType));
  if (isJsonType(mediaType)) return text.trim() === '' ? null : parseJson(text, limits.valueDepth);
  return mediaType === 'application/x-www-form-urlencoded' ? groupPairs(new URLSearchParams(text)) : text;
}
