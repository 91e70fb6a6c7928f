import { exceedsDepth } from '../json.ts';
import { limits } from '../limits.ts';
import type { CurlOption } from './curl-options.ts';
import { FORM_TYPE } from './draft.ts';
import { VARIABLE_MARK } from './shell-words.ts';

/** Stands for a file that the command names, until the draft gets a template in its place. */
export const FILE_MARK = '\ufdd1';

export interface CurlBody {
  body?: unknown;
  bodyType?: string;
  /** The Content-Type that has to be set for it. */
  contentType?: string;
}

export function splitAt(text: string, separator: string): [before: string, after?: string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + separator.length)];
}

const encode = (text: string) =>
  encodeURIComponent(text.toWellFormed()).replaceAll(encodeURIComponent(VARIABLE_MARK), VARIABLE_MARK);

/** As curl reads the value of --data-urlencode and --url-query. */
export function encodePair(text: string): string {
  const [name, content] = splitAt(text, '=');
  if (content !== undefined) return name ? `${name}=${encode(content)}` : encode(content);
  const [field, file] = splitAt(text, '@');
  return file === undefined ? encode(text) : `${field && `${field}=`}${FILE_MARK}`;
}

export function decodePart(text: string): string | undefined {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    return undefined;
  }
}

/** Encoded pairs as fields. Undefined where fields could not say the same: a name repeats, or a pair is none. */
export function toFields(pairs: string[]): [string, string][] | undefined {
  const fields = new Map<string, string>();
  for (const pair of pairs) {
    const [name, value] = splitAt(pair, '=').map((part) => decodePart(part ?? ''));
    if (!name || value === undefined || fields.has(name) || name.includes(VARIABLE_MARK)) return undefined;
    fields.set(name, value);
  }
  return [...fields];
}

/** What the data options add up to. Undefined if there are none. */
export function dataOf(options: CurlOption[]): string | undefined {
  let data: string | undefined;
  for (const [name, value] of options) {
    if (!name.startsWith('data') && name !== 'json') continue;
    const isFile = name !== 'data-raw' && value.startsWith('@');
    const piece = name === 'data-urlencode' ? encodePair(value) : isFile ? FILE_MARK : value;
    data = data === undefined ? piece : data + (name === 'json' ? '' : '&') + piece;
  }
  return data;
}

/** The JSON as a value, where writing that again loses no digit. */
function asJsonValue(text: string): unknown {
  if (!/^\s*[{[]/.test(text) || /[:,[]\s*-?([\d.]{16}|\d+\.\d*0\b|[\d.]+[eE])/.test(text)) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return exceedsDepth(value, limits.valueDepth / 2) ? undefined : value;
  } catch {
    return undefined;
  }
}

export function bodyOfData(data: string, contentType = FORM_TYPE): CurlBody {
  if (data === FILE_MARK) return { body: data, contentType };
  const json = /[/+]json\b/i.test(contentType) ? asJsonValue(data) : undefined;
  if (json !== undefined)
    return { body: json, contentType: contentType === 'application/json' ? undefined : contentType };
  // In another charset, the escapes would not decode to what they mean.
  const isForm = new RegExp(`^${FORM_TYPE}(; ?charset=utf-8)?$`, 'i').test(contentType) && !/^\s*[{[<]/.test(data);
  const fields = isForm && toFields(data.split('&'));
  return fields ? { body: Object.fromEntries(fields), bodyType: 'form' } : { body: data, bodyType: 'raw', contentType };
}

function formValue(written: string): string {
  if (/^[@<]/.test(written)) return FILE_MARK;
  const quoted = /^"((?:\\.|[^"\\])*)"(;.*)?$/s.exec(written)?.[1];
  return quoted?.replace(/\\(["\\])/g, '$1') ?? written.replace(/;\s*(type|filename)=.*$/s, '');
}

/** The fields of -F and --form-string. */
export function multipartOf(options: CurlOption[]): CurlBody | undefined {
  const fields = new Map<string, string[]>();
  for (const [option, text] of options) {
    if (option !== 'form' && option !== 'form-string') continue;
    const [name, value = ''] = splitAt(text, '=');
    fields.set(name, [...(fields.get(name) ?? []), option === 'form' ? formValue(value) : value]);
  }
  if (fields.size === 0) return undefined;
  const entries = [...fields].map(([name, values]) => [name, values.length === 1 ? values[0] : values]);
  return { body: Object.fromEntries(entries), bodyType: 'multipart' };
}
