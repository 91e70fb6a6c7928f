import { isCsvType } from '../_sdk/body/text.ts';
import {
  type ActionContext,
  ActionError,
  BodyError,
  charsetOf,
  decodeText,
  isJsonStructure,
  isJsonType,
  isTextType,
  mediaTypeOf,
  parseJson,
} from '../_sdk/index.ts';
import { fileNameOf } from './file-name.ts';

export const RESPONSE_TYPES = ['auto', 'json', 'text', 'file'] as const;

interface Reading {
  as: (typeof RESPONSE_TYPES)[number];
  /** Overrides the charset that the response declares. */
  charset?: string;
  url: string;
}

/** What an XML declaration or an HTML meta tag says. */
function charsetWithin(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 1024));
  const named = /^\s*<(?:\?xml[^>]*\sencoding|[\s\S]*?<meta[^>]*charset|meta[^>]*charset)\s*=\s*["']?([\w:.-]+)/i.exec(
    start,
  )?.[1];
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  return named?.toLowerCase().startsWith('utf-16') ? 'utf-8' : named;
}

function toValue(bytes: Uint8Array, contentType: string | null, { as, charset }: Reading, maxDepth: number): unknown {
  const mediaType = mediaTypeOf(contentType);
  const text = decodeText(bytes, charset ?? charsetOf(contentType) ?? charsetWithin(bytes));
  if (!mediaType && as === 'auto' && text.includes('\0')) throw new BodyError('It is not text');
  const isJson = as === 'auto' ? isJsonType(mediaType) || (!mediaType && isJsonStructure(text)) : as === 'json';
  if (!isJson) return text;
  return text.trim() === '' ? null : parseJson(text, maxDepth);
}

function unreadable({ status }: Response, error: BodyError): ActionError {
  // The parser quotes a few characters of the text, which may be too little of a secret to be masked.
  const problem = error.message.replace(/\. Save it.*|, (\.{3})?".*/s, '');
  let advice = 'Set "charset" to its encoding, such as windows-1252, or "responseType" to file';
  if (/compressed with|Content-Encoding/.test(error.message)) advice = 'Send the header "Accept-Encoding: identity"';
  else if (error.tooLarge) advice = 'Set "responseType" to file';
  else if (error.message.startsWith('The JSON')) advice = 'Set "responseType" to text to take it as it is';
  return new ActionError(`The answer (status ${status}) cannot be read. ${problem}. ${advice}`, { cause: error });
}

/** JSON becomes a value, text a string, and anything else a file. No encoding is guessed. */
export async function decodeBody(response: Response, reading: Reading, context: ActionContext): Promise<unknown> {
  const { http, files, limits } = context;
  if (!response.body) return null;
  const contentType = response.headers.get('content-type');
  const mediaType = mediaTypeOf(contentType);
  const about = () => ({ name: fileNameOf(response, reading.url), type: contentType ?? 'application/octet-stream' });
  if (reading.as === 'file' || (reading.as === 'auto' && mediaType && !isTextType(mediaType)))
    return files.create(http.stream(response), about());

  let bytes: Uint8Array | undefined;
  try {
    bytes = await http.bytes(response);
    return bytes.length === 0 ? null : toValue(bytes, contentType, reading, limits.valueDepth);
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    // An accepted error often comes from a proxy, in no form that was promised. Its status is what was wanted.
    if (bytes && !response.ok && reading.as !== 'text') {
      const unpacked = new Response(bytes, response);
      unpacked.headers.delete('content-encoding');
      return decodeBody(unpacked, { ...reading, as: 'text' }, context);
    }
    const mayBeFile = reading.as === 'auto' && (!mediaType || isCsvType(mediaType));
    if (bytes && (!response.ok || mayBeFile)) return files.create(bytes, about());
    throw unreadable(response, error);
  }
}
