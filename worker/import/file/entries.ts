import { BodyError, decodeText, parseJson } from '../../../plugins/_sdk/index.ts';
import { isObject, valueAt } from '../../workflow/json.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';

/** Where lists, database clients and JSON-RPC put what was asked for. */
const WRAPPERS = ['workflows', 'items', 'rows', 'results', 'result', 'workflow', 'data'];
const DEEPEST_WRAPPING = 6;

const NOT_JSON: [start: RegExp, kind: string][] = [
  [/^PK\p{Cc}/u, 'a ZIP archive. Exported code cannot be imported: use the JSON of the workflow'],
  [/^\p{Cc}\x8b/u, 'compressed with gzip. Unpack it first'],
  [/^%PDF/, 'a PDF, not JSON'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'an image, not JSON'],
  [/^\{\\rtf/, 'rich text. Save it as plain text'],
  [/^(\xef\xbb\xbf)?\s*</, 'HTML or XML, not JSON. If it was saved from a browser, it may be a sign-in page'],
];

const parse = (text: string) => parseJson(text, limits.valueDepth);

/** Gives undefined for text that is not JSON. */
export function parseIfJson(text: string): unknown {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof BodyError) return undefined;
    throw error;
  }
}

function parseFile(bytes: Uint8Array, charset: string | undefined): unknown {
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  const [, kind] = NOT_JSON.find(([pattern]) => pattern.test(start)) ?? [];
  if (kind) throw new Refusal('bad_request', `The file is ${kind}`);

  const whole = decodeText(bytes, charset).trim();
  if (whole === '') throw new Refusal('bad_request', 'The file is empty');
  const text = /^```\w*\s(.*)```$/s.exec(whole)?.[1] ?? whole;
  try {
    return parse(text);
  } catch (error) {
    // A database client writes one row on each line.
    const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
    if (lines.length > 1 && lines.every((line) => isObject(parseIfJson(line)))) return lines.map(parse);
    throw error;
  }
}

function unwrap(value: unknown, depth: number): unknown[] {
  if (depth > DEEPEST_WRAPPING) return [value];
  if (Array.isArray(value)) return value.flatMap((item) => unwrap(item, depth + 1));
  if (isObject(value) && ('nodes' in value || 'document' in value)) return [value];
  // An MCP result holds its JSON as text.
  const text = typeof value === 'string' ? value : valueAt(value, ['content', 0, 'text']);
  const inner =
    typeof text === 'string'
      ? parseIfJson(text)
      : WRAPPERS.map((key) => valueAt(value, [key])).find((member) => typeof member === 'object' && member !== null);
  return inner === undefined ? [value] : unwrap(inner, depth + 1);
}

/** The things in a file that should each be one workflow. */
export const readEntries = (bytes: Uint8Array, charset?: string) => unwrap(parseFile(bytes, charset), 0);
