import {
  type ActionContext,
  ActionError,
  type HttpRequest,
  type PagePosition,
  type Paging,
  readPagesWith,
  type Suspension,
} from '../_sdk/index.ts';
import type { Answer } from './answer.ts';

/** After this long the step pauses between two pages, which starts its timeout afresh and lets exported code save. */
const PAUSE_AFTER_MS = 10_000;
const RATE_LIMIT_WAIT_MS = 1000;

interface Progress {
  position?: PagePosition;
  /** The items so far, as a saved list, and the length of their JSON. */
  list?: unknown;
  size: number;
}

export interface AllPages {
  last: Answer;
  items: unknown[];
  pages: number;
}

function checkedSize(size: number, pages: number, { limits }: ActionContext): number {
  if (size <= limits.valueBytes) return size;
  throw new ActionError(
    `By page ${pages} the items are over the limit of ${limits.valueBytes / 2 ** 20} MB. Ask for fewer items or fields, or handle a page at a time in a Repeat step`,
  );
}

/** Reads a whole list, and saves its place after each page, so that the next attempt asks for no page again. */
export async function requestAllPages(
  request: HttpRequest,
  paging: Paging,
  send: (request: HttpRequest, pageNumber: number) => Promise<Answer>,
  context: ActionContext,
): Promise<AllPages | Suspension> {
  const before = (context.progress as Progress | undefined) ?? { size: 0 };
  const startedAt = Date.now();
  let progress = before;
  try {
    for await (const page of readPagesWith(context.http, { request, paging, from: before.position }, send)) {
      const size = checkedSize(progress.size + JSON.stringify(page.items).length, page.pages, context);
      if (!page.next) {
        if (page.pages === 1 && paging.next)
          context.log(`There is nothing at "${paging.next}", so this is the only page`);
        const earlier = await context.savedLists.read(progress.list);
        return { last: page.answer, items: earlier.concat(page.items), pages: page.pages };
      }
      progress = { position: page.next, list: await context.savedLists.append(progress.list, page.items), size };
      if (Date.now() - startedAt > PAUSE_AFTER_MS) break;
      await context.saveProgress(progress);
    }
    return context.resumeAfter(0, progress);
  } catch (error) {
    // A long list can meet a rate limit many times, so one that comes after a page was read costs no attempt.
    const isRateLimit = error instanceof ActionError && error.status === 429;
    if (!isRateLimit || progress === before) throw error;
    return context.resumeAfter(error.retryAfterMs ?? RATE_LIMIT_WAIT_MS, progress);
  }
}
