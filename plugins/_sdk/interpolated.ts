import { ActionError } from './errors.ts';

/** How a value reads inside text: objects and lists as JSON, null as nothing. */
export function toText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/**
 * A field's text with its templates' values kept apart, like the arguments of a tagged template.
 * The strings are what the workflow's author wrote. The values are data, and must be encoded for where they go.
 */
export class Interpolated {
  readonly strings: readonly string[];
  readonly values: readonly unknown[];

  constructor(strings: readonly string[], values: readonly unknown[]) {
    this.strings = strings;
    this.values = values;
  }

  /** One template and nothing else but spaces. */
  get alone(): boolean {
    return this.values.length === 1 && this.strings.every((text) => text.trim() === '');
  }

  /** Joins the parts. `encode` is also given all the text before the value. */
  join(encode: (value: unknown, before: string, index: number) => string = toText): string {
    let text = this.strings[0] ?? '';
    for (const [index, value] of this.values.entries())
      text += encode(value, text, index) + (this.strings[index + 1] ?? '');
    return text;
  }

  toJSON(): unknown {
    return this.alone ? this.values[0] : this.join();
  }
}

/** A % that starts no valid escape stays as it is. */
export function percentDecoded(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
}

const UP_TO_HOST = /^[a-z][a-z0-9+.-]*:\/\/[^/?#]*$/i;
const DOT_SEGMENT = /(^|\/)(\.|%2e){1,2}(?=\/|$)/gi;
const countDotSegments = (url: string) => (url.split(/[?#]/, 1)[0] ?? '').match(DOT_SEGMENT)?.length ?? 0;

const BLANK = '\0';
/** A host or a segment of the path in which blank values leave nothing, or only an ending such as ".json". */
const BLANK_SEGMENT = new RegExp(`/${BLANK}+(\\.[^/]*)?(/|$)`);

/** Without its id, the address of one item is that of the whole collection. */
function refuseBlankSegments(parts: Interpolated): void {
  const marked = parts.join((value) => (toText(value).trim() === '' ? BLANK : 'x'));
  const [upToQuery = ''] = marked.trim().split(/[?#]/, 1);
  const lacksStart = parts.values[0] === null && upToQuery.startsWith(BLANK);
  if (!lacksStart && !BLANK_SEGMENT.test(upToQuery)) return;
  const written = parts.strings.join('{{ … }}').trim().split(/[?#]/, 1)[0];
  throw new ActionError(`A value in the path of ${written} is null or empty, which would make it another address`);
}

/** A value that opens the URL is its base, and is taken as it is. Any other cannot add a segment or a parameter. */
export function renderUrl(parts: Interpolated): string {
  refuseBlankSegments(parts);
  const url = parts.join((value, before, index) => {
    const text = toText(value);
    if (index === 0 && before.trim() === '') return text;
    const isHost = UP_TO_HOST.test(before.trim());
    if (isHost && /^[\p{L}\p{N}.:_-]*$/u.test(text)) return text;
    if (isHost)
      throw new ActionError(`${JSON.stringify(text)} cannot be part of a host name. Write the / before the template`);
    return encodeURIComponent(text.toWellFormed());
  });
  // No encoding protects "..": URL parsers decode it before they climb a level.
  const written = parts.join((value, before, index) => (index === 0 && before.trim() === '' ? toText(value) : 'x'));
  if (countDotSegments(url) > countDotSegments(written))
    throw new ActionError('A value in the path of a URL cannot be "." or ".."');
  return url.trim();
}

/** Whether text is the JSON of an object or a list. */
export function isJsonStructure(text: string): boolean {
  if (!/^\s*[{[]/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Whether the author wrote JSON around the templates, as in `{"note": "{{ trigger.note }}"}`. */
export const isWrittenAsJson = (parts: Interpolated) => isJsonStructure(parts.strings.join('0'));

function endsInsideString(json: string): boolean {
  return json.replace(/\\./gs, '').split('"').length % 2 === 0;
}

/** A value inside quotes is escaped; anywhere else it becomes a JSON value. */
export function renderJson(parts: Interpolated): string {
  return parts.join((value, before) =>
    endsInsideString(before) ? JSON.stringify(toText(value)).slice(1, -1) : JSON.stringify(value ?? null),
  );
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);

/** For HTML and XML. */
export const renderHtml = (parts: Interpolated) => parts.join((value) => escapeHtml(toText(value)));

/** Joins the parts of a body so that no value can change its structure. */
export function renderFor(contentType: string, parts: Interpolated): string {
  if (/[/+]json\b/i.test(contentType)) return renderJson(parts);
  if (/[/+](html|xml)\b/i.test(contentType)) return renderHtml(parts);
  if (/x-www-form-urlencoded/i.test(contentType))
    return parts.join((value) => encodeURIComponent(toText(value).toWellFormed()));
  return parts.join();
}

/** Joins the parts of headers' values. A Location is a URL, so what goes into it is encoded. */
export function renderHeaders(headers: Record<string, unknown>): Record<string, unknown> {
  const entries = Object.entries(headers).map(([name, value]) => {
    const isInParts = value instanceof Interpolated;
    const joined = isInParts ? value.toJSON() : value;
    if (!/^location$/i.test(name) || typeof joined !== 'string') return [name, joined];
    const url = isInParts ? renderUrl(value) : joined;
    return [name, url.toWellFormed().replace(/\P{ASCII}+/gu, encodeURIComponent)];
  });
  return Object.fromEntries(entries);
}
