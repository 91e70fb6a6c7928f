import { isRecord, valueAtPath } from './body-path.ts';
import { ActionError } from './errors.ts';
import type { Http, HttpRequest } from './http.ts';
import { toText } from './interpolated.ts';
import type { Paging } from './paging-settings.ts';

/** What asks for one page: its address, its cursor, its number or its offset. */
export type PageKey = string | number;

function withField(body: unknown, [key = '', ...rest]: string[], value: PageKey): Record<string, unknown> {
  const fields = body ?? {};
  if (!isRecord(fields)) throw new ActionError('To send the paging parameter in the body, give the body as an object');
  return { ...fields, [key]: rest.length > 0 ? withField(fields[key], rest, value) : value };
}

/** The first page's key. A number or an offset that the request already has is where the count starts. */
export function firstKey(
  http: Http,
  request: HttpRequest,
  { by, parameter = '', sendIn }: Paging,
): PageKey | undefined {
  if (by !== 'page' && by !== 'offset') return undefined;
  const given =
    sendIn === 'body' ? valueAtPath(request.json, parameter) : http.urlOf(request).searchParams.get(parameter);
  const text = toText(given).trim();
  if (text === '') return by === 'page' ? 1 : 0;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new ActionError(`Paging cannot count on from ${JSON.stringify(text)}. "${parameter}" must be a whole number`);
}

/** The next page's address in full. It has to stay on the first one's origin, since the request's headers go with it. */
export function nextAddress(written: string, current: URL): string {
  const url = URL.parse(written, current.href);
  // A service behind a proxy often does not know that it is reached over TLS.
  if (url?.protocol === 'http:' && current.protocol === 'https:' && url.host === current.host) url.protocol = 'https:';
  if (url?.origin !== current.origin) {
    const place = url?.host ? url.origin : JSON.stringify(written);
    throw new ActionError(`The next page is at ${place}, and paging does not leave ${current.origin}`);
  }
  return url.origin + url.pathname + url.search;
}

/** The request for the page that `key` names. */
export function pageRequest(http: Http, first: HttpRequest, paging: Paging, key: PageKey | undefined): HttpRequest {
  if (key === undefined) return first;
  const { by, parameter = '', sendIn } = paging;
  const url = http.urlOf(first);
  if (by === 'link' || by === 'url') {
    const next = Object.assign(new URL(String(key)), { username: url.username, password: url.password });
    return { ...first, url: next.href, query: undefined };
  }
  if (sendIn === 'body') return { ...first, json: withField(first.json, parameter.split('.'), key) };
  // As text, so that the rest of the query keeps its own encoding.
  const pairs = url.search.slice(1).split('&');
  url.search = pairs.filter((pair) => !new URLSearchParams(pair).has(parameter)).join('&');
  return { ...first, url: url.href, query: { [parameter]: key } };
}
