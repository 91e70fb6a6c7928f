import { unlessStatus } from '../_google/errors.ts';
import { ActionError, allPages, defineTrigger, field, type Http, type PollPage, z } from '../_sdk/index.ts';
import { connection, readProfile } from './connection.ts';
import { labelChoices, labelIds } from './labels.ts';
import { searchField } from './mailbox.ts';
import {
  downloadField,
  type GmailMessage,
  getMessage,
  listMessages,
  messageOutput,
  toMessageOutput,
} from './message.ts';

const PAGE_SIZE = 500;
const TESTED_EMAILS = 5;
/** Covers the difference between our clock and Gmail's. */
const OVERLAP_MS = 10 * 60_000;
/** How long after its arrival an email may still be missing from searches. */
const INDEXING_MS = 5 * 60_000;
const NOT_MAIL_YET = ['DRAFT', 'SCHEDULED'];

const cursorSchema = z.object({
  emailAddress: z.string(),
  historyId: z.string(),
  labelId: z.string(),
  startedAt: z.number(),
  at: z.number(),
});
type Cursor = z.output<typeof cursorSchema>;

const message = z.object({ id: z.string(), labelIds: z.array(z.string()).optional() });
const historyPage = z.object({
  history: z
    .array(
      z.object({
        messagesAdded: z.array(z.object({ message })).default([]),
        labelsAdded: z.array(z.object({ message, labelIds: z.array(z.string()) })).default([]),
      }),
    )
    .default([]),
  historyId: z.string(),
  nextPageToken: z.string().optional(),
});

const toItem = (id: string) => ({ id, data: id });
const toSeconds = (ms: number) => Math.floor(ms / 1000);

/** Gmail keeps its history for about a week. After that, the emails since the last poll are found by their time. */
async function catchUp(http: Http, cursor: Cursor): Promise<PollPage<string>> {
  const [at, { historyId }] = [Date.now(), await readProfile(http)];
  const q = `after:${toSeconds(Math.max(cursor.startedAt, cursor.at - OVERLAP_MS))}`;
  const ids: string[] = [];
  let pageToken: string | undefined;
  do {
    const page = await listMessages(http, { q, labelIds: cursor.labelId, maxResults: PAGE_SIZE, pageToken });
    ids.push(...page.items);
    pageToken = page.next;
  } while (pageToken);
  return { items: ids.reverse().map(toItem), cursor: { ...cursor, historyId, at } };
}

async function readHistory(http: Http, cursor: Cursor, pageToken: unknown): Promise<PollPage<string>> {
  const { labelId } = cursor;
  // Old mail that is moved back to the inbox is not new. For any other label, getting it is what counts.
  const historyTypes = labelId === 'INBOX' ? ['messageAdded'] : ['messageAdded', 'labelAdded'];
  const query = { startHistoryId: cursor.historyId, labelId, historyTypes, maxResults: PAGE_SIZE, pageToken };
  const at = Date.now();
  const page = await unlessStatus([404], http.json({ url: 'users/me/history', query }, historyPage));
  if (!page) return catchUp(http, cursor);

  const items = page.history
    .flatMap(({ messagesAdded, labelsAdded }) => [
      ...messagesAdded.filter((added) => added.message.labelIds?.includes(labelId) ?? true),
      ...labelsAdded.filter((added) => added.labelIds.includes(labelId)),
    ])
    .filter((added) => !added.message.labelIds?.some((label) => NOT_MAIL_YET.includes(label)))
    .map((added) => toItem(added.message.id));
  if (page.nextPageToken) return { items, next: page.nextPageToken };
  return {
    items,
    cursor: page.historyId === cursor.historyId ? undefined : { ...cursor, historyId: page.historyId, at },
  };
}

/** Only Gmail can say what fits a search, so it is asked for the emails of that moment that do. */
async function fitsSearch(http: Http, { id, internalDate }: GmailMessage, search: string) {
  const seconds = toSeconds(Number(internalDate));
  const around = `after:${seconds - 2} before:${seconds + 2} in:anywhere`;
  const finds = async (q: string) =>
    (await allPages((pageToken) => listMessages(http, { q, maxResults: PAGE_SIZE, pageToken }))).includes(id);
  if (Date.now() - Number(internalDate) < INDEXING_MS && !(await finds(around)))
    throw new ActionError("A new email is not in Gmail's search yet", { retry: true });
  return finds(`(${search}) ${around}`);
}

export const newEmail = defineTrigger({
  slug: 'new-email',
  label: 'New email in Gmail',
  description: 'Starts a run for each email that arrives, or that gets a label',
  keywords: ['received', 'inbox', 'incoming', 'labelled'],
  connection,
  every: '1m',
  input: z.object({
    label: field.remoteSelect('Label', { description: 'A name or an id' }).trim().min(1).default('INBOX'),
    search: searchField.trim().optional(),
    download: downloadField,
  }),
  output: messageOutput,
  options: { label: labelChoices },

  async poll({ label, search }, { http, mode, cursor, page }): Promise<PollPage<string>> {
    if (mode === 'later') {
      const before = cursorSchema.parse(cursor);
      const found = await readHistory(http, before, page);
      // After a consent by someone else, the position is one in another mailbox, and the trigger starts afresh.
      const isIdle = found.items.length === 0 && !found.cursor;
      if (isIdle || (await readProfile(http)).emailAddress === before.emailAddress) return found;
    }
    const [labelId] = await labelIds(http, [label]);
    if (mode === 'test') {
      const { items } = await listMessages(http, {
        q: search || undefined,
        labelIds: labelId,
        maxResults: TESTED_EMAILS,
      });
      return { items: items.reverse().map(toItem) };
    }
    const [at, profile] = [Date.now(), await readProfile(http)];
    return { items: [], cursor: { ...profile, labelId, startedAt: at, at } };
  },

  async complete(id, { search, download }, { http, files }) {
    const found = await unlessStatus([404], getMessage(http, id));
    if (!found || (search && !(await fitsSearch(http, found, search)))) return undefined;
    return toMessageOutput(http, found, download ? files : undefined);
  },
});
