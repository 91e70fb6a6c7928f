import { ActionError } from './errors.ts';
import type { FoundItem, PollPage } from './trigger.ts';

// The rules of a poll, which the engine and the test kit share.

const MOST_PAGES = 1000;

/** Calls `readPage` until a page has no `next`. Each page is dealt with before the next is read. */
export async function* pagesOfPoll(readPage: (page: unknown) => Promise<PollPage>): AsyncGenerator<PollPage> {
  let next: unknown;
  for (let count = 0; count < MOST_PAGES; count++) {
    const page = await readPage(next);
    const isLast = page.next === undefined || page.next === null;
    if (page.isWholeList && (count > 0 || !isLast))
      throw new ActionError('A trigger that sets isWholeList has to give all its items in one page');
    yield page;
    if (isLast) return;
    next = page.next;
  }
  throw new ActionError(`The poll had not ended after ${MOST_PAGES} pages`);
}

/** Each item by its id as text. Of several with one id, the last counts. */
export function itemsById(items: FoundItem[]): Map<string, FoundItem> {
  const isUsable = ({ id }: FoundItem) => (typeof id === 'string' && id !== '') || Number.isFinite(id);
  const position = items.findIndex((item) => !isUsable(item));
  if (position >= 0) throw new ActionError(`Item ${position + 1} has no id, so it cannot be told from the others`);
  return new Map(items.map((item) => [String(item.id), item]));
}

const sortKeys = (_key: string, value: unknown) =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** JSON that is the same for equal values, in whatever order their keys are. */
export const stableJson = (value: unknown) => JSON.stringify(value ?? null, sortKeys);

export const startsRun = ({ startOn }: Pick<PollPage, 'startOn'>, isNew: boolean) =>
  startOn === undefined || (startOn === 'new') === isNew;
