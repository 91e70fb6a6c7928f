import { z } from 'zod';
import { isRecord, listAtPath, valueAtPath } from './body-path.ts';
import { ActionError } from './errors.ts';
import type { Http, HttpRequest } from './http.ts';
import { nextLinkOf } from './link-header.ts';
import { firstKey, nextAddress, type PageKey, pageRequest } from './page-request.ts';
import { DEFAULT_PAGES, missingPagingFields, type Paging } from './paging-settings.ts';

/** How far a list has been read. It is small JSON, to be saved and given back as `from`. */
export interface PagePosition {
  /** How many pages were read. */
  pages: number;
  key?: PageKey;
  /** Hashes of the cursors or addresses so far. Where pages are counted, the hash of the last page. */
  seen: string[];
}

export interface PageAnswer {
  status: number;
  headers: Headers;
  body: unknown;
}

export interface Page<Answer = PageAnswer> {
  answer: Answer;
  items: unknown[];
  /** How many pages there were up to here. The empty page that ends a counted list is not one of them. */
  pages: number;
  /** Unset after the last page. */
  next?: PagePosition;
}

/** What services answer when they are asked for a page past the last. */
const PAST_THE_END = [400, 404, 416];

const isCounted = ({ by }: Paging) => by === 'page' || by === 'offset';

async function hashOf(value: unknown): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(JSON.stringify(value)));
  return btoa(String.fromCharCode(...new Uint8Array(digest, 0, 9)));
}

function keyAfter({ by, next }: Paging, { headers, body }: PageAnswer, current: URL): PageKey | undefined {
  const found = by === 'link' ? nextLinkOf(headers.get('link')) : valueAtPath(body, next);
  if (found === undefined || found === null || found === '' || found === false) return undefined;
  if (typeof found === 'string') return by === 'cursor' ? found : nextAddress(found, current);
  if (typeof found === 'number' && by === 'cursor') return found;
  const wanted = by === 'cursor' ? 'a cursor' : 'an address';
  throw new ActionError(`The value at "${next}" is not ${wanted}: ${JSON.stringify(found).slice(0, 16_000)}`);
}

async function followedPage<Answer extends PageAnswer>(
  paging: Paging,
  position: PagePosition,
  answer: Answer,
  url: URL,
): Promise<Page<Answer>> {
  const page = { answer, items: listAtPath(answer.body, paging.items), pages: position.pages + 1 };
  const key = keyAfter(paging, answer, url);
  if (key === undefined) return page;
  const hash = await hashOf(String(key));
  if (position.seen.includes(hash)) {
    const what = paging.by === 'cursor' ? 'cursor' : 'next address';
    throw new ActionError(
      `The ${what} of page ${page.pages} repeats an earlier one, so the list would never end: ${JSON.stringify(key)}`,
    );
  }
  return { ...page, next: { pages: page.pages, key, seen: [...position.seen, hash] } };
}

async function countedPage<Answer extends PageAnswer>(
  paging: Paging,
  position: PagePosition,
  answer: Answer,
): Promise<Page<Answer>> {
  const items = listAtPath(answer.body, paging.items);
  if (items.length === 0) return { answer, items, pages: position.pages };
  const pages = position.pages + 1;
  const hash = await hashOf(items);
  // Two pages of plain numbers or texts can be alike by chance.
  if (position.seen.includes(hash) && items.some(isRecord))
    throw new ActionError(
      `Page ${pages} repeats the page before it. Check that the service takes "${paging.parameter}"`,
    );
  const key = Number(position.key) + (paging.by === 'page' ? 1 : items.length);
  return { answer, items, pages, next: { pages, key, seen: [hash] } };
}

/** An error status that the request accepts must not cut a list short, so after the first page few are accepted. */
function acceptedAt(position: PagePosition, paging: Paging, { accept }: HttpRequest): HttpRequest['accept'] {
  if (position.pages === 0) return accept;
  return (status) => isCounted(paging) && PAST_THE_END.includes(status) && accept?.(status) === true;
}

function requireFields(paging: Paging): void {
  const [missing] = missingPagingFields(paging);
  if (missing) throw new ActionError(`Paging by ${paging.by} needs "paging.${missing}"`);
}

interface PagedRequest {
  request: HttpRequest;
  paging: Paging;
  /** The `next` of the last page that was read, to go on from there. */
  from?: PagePosition;
}

/** Like `readPages`, for a caller that sends each request and reads its body in its own way. */
export async function* readPagesWith<Answer extends PageAnswer>(
  http: Http,
  { request, paging, from }: PagedRequest,
  send: (request: HttpRequest, pageNumber: number) => Promise<Answer>,
): AsyncGenerator<Page<Answer>> {
  requireFields(paging);
  const { max = DEFAULT_PAGES } = paging;
  const tooMany = () =>
    new ActionError(`The list goes on past ${max} pages. Raise "paging.max", or ask for larger pages`);
  let position: PagePosition | undefined = from ?? { pages: 0, key: firstKey(http, request, paging), seen: [] };

  while (position) {
    // Only one more request can tell whether a counted list has ended.
    if (position.pages >= max && !isCounted(paging)) throw tooMany();
    const asked = pageRequest(http, request, paging, position.key);
    const answer = await send({ ...asked, accept: acceptedAt(position, paging, request) }, position.pages + 1);
    let page: Page<Answer>;
    if (answer.status >= 400) page = { answer, items: [], pages: position.pages };
    else if (isCounted(paging)) page = await countedPage(paging, position, answer);
    else page = await followedPage(paging, position, answer, http.urlOf(asked));
    if (page.pages > max) throw tooMany();
    yield page;
    position = page.next;
  }
}

/** Reads the pages of a list in JSON, one for each turn of a `for await`. It throws rather than end early. */
export function readPages(http: Http, paged: PagedRequest): AsyncGenerator<Page> {
  return readPagesWith(http, paged, async (request) => {
    const head = { status: 200, headers: new Headers() };
    const onHeaders = (headers: Headers, status: number) => Object.assign(head, { headers, status });
    const body = await http.json({ ...request, onHeaders }, z.unknown());
    return { ...head, body };
  });
}
