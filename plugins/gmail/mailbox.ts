import { unlessStatus } from '../_google/errors.ts';
import { ActionError, collectPages, defineAction, field, PAGING_TIMEOUT_MS, path, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { labelChoices, labelIds } from './labels.ts';
import { downloadField, getMessage, listMessages, messageIdField, messageOutput, toMessageOutput } from './message.ts';

/** Each is a request of its own, and these stay within a minute's quota. */
const MOST_FOUND = 200;
const READ_AT_ONCE = 5;

export const searchField = field.text('Search', {
  description: "As in Gmail's search box, such as from:jo@example.com has:attachment",
});

export const getEmail = defineAction({
  slug: 'get-email',
  label: 'Get an email from Gmail',
  description: "Gives an email's text, and its attachments as files",
  keywords: ['read', 'download attachment'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({ messageId: messageIdField, download: downloadField }),
  output: messageOutput,
  run: async ({ messageId, download }, { http, files }) =>
    toMessageOutput(http, await getMessage(http, messageId), download ? files : undefined),
});

export const findEmails = defineAction({
  slug: 'find-emails',
  label: 'Find emails in Gmail',
  description: 'Gives the emails that fit a search, newest first',
  keywords: ['search', 'list', 'inbox', 'unread'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    search: searchField.optional(),
    label: field.remoteSelect('Label', { description: 'A name or an id' }).trim().optional(),
    limit: field.number('Limit').int().min(1).max(MOST_FOUND).default(25),
    download: downloadField,
  }),
  output: z.object({ emails: z.array(messageOutput), count: z.number(), hasMore: z.boolean() }),
  options: { label: labelChoices },

  async run({ search, label, limit, download }, { http, files }) {
    const [labelId] = await labelIds(http, label ? [label] : []);
    const { items: ids, hasMore } = await collectPages(limit, (pageToken, maxResults) =>
      listMessages(http, { q: search || undefined, labelIds: labelId, maxResults, pageToken }),
    );
    async function read(id: string) {
      // It may have been deleted since it was listed.
      const message = await unlessStatus([404], getMessage(http, id));
      return message ? [await toMessageOutput(http, message, download ? files : undefined)] : [];
    }
    const emails = [];
    for (let start = 0; start < ids.length; start += READ_AT_ONCE)
      emails.push(...(await Promise.all(ids.slice(start, start + READ_AT_ONCE).map(read))).flat());
    return { emails, count: emails.length, hasMore };
  },
});

const labelled = z.object({ id: z.string(), labelIds: z.array(z.string()).default([]) });
const labelsOutput = z.object({ id: z.string(), labels: z.array(z.string()) });

export const changeLabels = defineAction({
  slug: 'change-labels',
  label: 'Label an email in Gmail',
  description: 'Adds or removes labels, marks an email as read, or archives it',
  keywords: ['add label', 'mark read', 'unread', 'archive', 'star'],
  connection,
  input: z.object({
    messageId: messageIdField,
    label: field
      .remoteSelect('Add label', { description: 'A name that Gmail lacks is made', example: 'STARRED' })
      .trim()
      .optional(),
    add: field.list('Add more labels').optional(),
    remove: field.list('Remove labels', { description: 'UNREAD marks it as read, and INBOX archives it' }).optional(),
  }),
  output: labelsOutput,
  options: { label: labelChoices },

  async run({ messageId, label, add = [], remove = [] }, { http }) {
    const added = label ? [label, ...add] : add;
    if (added.length + remove.length === 0) throw new ActionError('Name a label to add or to remove');
    const removeLabelIds = await labelIds(http, remove);
    const json = { addLabelIds: await labelIds(http, added, { create: true }), removeLabelIds };
    const changed = await http.json({ url: path`users/me/messages/${messageId}/modify`, json }, labelled);
    return { id: changed.id, labels: changed.labelIds };
  },
});

export const trashEmail = defineAction({
  slug: 'trash-email',
  label: 'Move an email to the bin in Gmail',
  description: 'Gmail deletes it after 30 days',
  keywords: ['delete', 'trash', 'remove'],
  connection,
  input: z.object({ messageId: messageIdField }),
  output: labelsOutput,

  async run({ messageId }, { http }) {
    const trashed = await http.json({ url: path`users/me/messages/${messageId}/trash`, method: 'POST' }, labelled);
    return { id: trashed.id, labels: trashed.labelIds };
  },
});
