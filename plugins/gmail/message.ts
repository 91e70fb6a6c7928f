import { Buffer } from 'node:buffer';
import { charsetOf, decodeText, type Files, field, fileSchema, type Http, path, z } from '../_sdk/index.ts';
import { mailbox, parseAddresses } from './addresses.ts';
import { openAttachment } from './attachment.ts';

const messagePart = z.object({
  mimeType: z.string().default(''),
  filename: z.string().default(''),
  headers: z.array(z.object({ name: z.string(), value: z.string() })).default([]),
  body: z
    .object({ size: z.number().default(0), data: z.string().optional(), attachmentId: z.string().optional() })
    .prefault({}),
  get parts() {
    return z.array(messagePart).optional();
  },
});

const gmailMessage = z.object({
  id: z.string(),
  threadId: z.string(),
  labelIds: z.array(z.string()).default([]),
  internalDate: z.string(),
  payload: messagePart,
});

type Part = z.output<typeof messagePart>;
export type GmailMessage = z.output<typeof gmailMessage>;

export const messageIdField = field.text('Message id', { example: '19a3f0c2d4e5b6a7' }).trim().min(1);
export const downloadField = field
  .boolean('Download attachments', { description: 'Puts them in files' })
  .default(false);

export const messageOutput = z.object({
  id: z.string(),
  threadId: z.string(),
  labels: z.array(z.string()),
  receivedAt: z.string(),
  from: mailbox,
  to: z.array(mailbox),
  cc: z.array(mailbox),
  subject: z.string(),
  text: z.string(),
  html: z.string().nullable(),
  attachments: z.array(z.object({ name: z.string(), type: z.string(), size: z.number() })),
  files: z.array(fileSchema),
});

export const getMessage = (http: Http, id: string, format: 'full' | 'metadata' = 'full') =>
  http.json({ url: path`users/me/messages/${id}`, query: { format } }, gmailMessage);

/** Senders differ in how they write a header's name. */
export const headerOf = ({ headers }: Part, name: string) =>
  headers.find((header) => header.name.toLowerCase() === name)?.value;

const isAttached = (part: Part) =>
  part.filename !== '' || /^attachment/i.test(headerOf(part, 'content-disposition') ?? '');

/** An attached message has parts too, which are not this message's text. */
function leavesOf(part: Part): Part[] {
  const hasContent = part.body.data !== undefined || part.body.attachmentId !== undefined;
  return part.parts && !(hasContent && isAttached(part)) ? part.parts.flatMap(leavesOf) : [part];
}

async function contentOf(http: Http, messageId: string, { body }: Part) {
  if (body.attachmentId && body.size > 0) return openAttachment(http, messageId, body.attachmentId);
  return new Uint8Array(Buffer.from(body.data ?? '', 'base64url'));
}

/** Gmail may have turned the text into UTF-8 whatever its header says. Mail that is damaged still has to be read. */
function decodeBody(bytes: Uint8Array, declared: string | undefined): string {
  // These use ASCII's bytes for other characters, so they would pass for UTF-8.
  const hidesInAscii = /^(iso-2022|utf-16)/i.test(declared ?? '') && (bytes.includes(0x1b) || bytes.includes(0));
  for (const charset of hidesInAscii ? [declared] : ['utf-8', declared]) {
    try {
      return decodeText(bytes, charset);
    } catch {
      // The next one may fit.
    }
  }
  return new TextDecoder('windows-1252').decode(bytes);
}

async function bodyOf(http: Http, messageId: string, parts: Part[], type: string): Promise<string | null> {
  const texts: string[] = [];
  for (const part of parts.filter((candidate) => candidate.mimeType.toLowerCase() === type && !isAttached(candidate))) {
    const bytes = await http.bytes(new Response(await contentOf(http, messageId, part)));
    texts.push(decodeBody(bytes, charsetOf(headerOf(part, 'content-type') ?? null)));
  }
  return texts.length > 0 ? texts.join('\n').replaceAll('\r\n', '\n') : null;
}

async function htmlToText(html: string): Promise<string> {
  const { convert } = await import('html-to-text');
  const headings = [1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } }));
  const selectors = [
    ...headings,
    { selector: 'img', format: 'skip' },
    // Mail is laid out in tables, whose cells would otherwise run together.
    ...['td', 'th'].map((selector) => ({
      selector,
      format: 'block',
      options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
    })),
  ];
  return convert(html, { wordwrap: false, selectors, limits: { maxDepth: 200 } });
}

/** With `files`, attachments are downloaded. */
export async function toMessageOutput(
  http: Http,
  { id, threadId, labelIds, internalDate, payload }: GmailMessage,
  files?: Pick<Files, 'create'>,
): Promise<z.output<typeof messageOutput>> {
  const parts = leavesOf(payload);
  const [text, html] = [await bodyOf(http, id, parts, 'text/plain'), await bodyOf(http, id, parts, 'text/html')];
  const attached = parts.filter(isAttached);
  const about = (part: Part) => ({ name: part.filename || 'attachment', type: part.mimeType });
  const downloaded = [];
  for (const part of attached)
    if (files) downloaded.push(await files.create(await contentOf(http, id, part), about(part)));
  const addressesIn = (name: string) => parseAddresses(headerOf(payload, name));
  return {
    id,
    threadId,
    labels: labelIds,
    receivedAt: new Date(Number(internalDate)).toISOString(),
    from: (await addressesIn('from'))[0] ?? { name: '', address: '' },
    to: await addressesIn('to'),
    cc: await addressesIn('cc'),
    subject: headerOf(payload, 'subject') ?? '',
    text: text?.trim() || !html ? (text ?? '') : await htmlToText(html),
    html,
    attachments: attached.map((part) => ({ ...about(part), size: part.body.size })),
    files: downloaded,
  };
}

const messageList = z.object({
  messages: z.array(z.object({ id: z.string() })).default([]),
  nextPageToken: z.string().optional(),
});

/** The ids of one page, newest first. */
export async function listMessages(
  http: Http,
  query: { q?: string; labelIds?: string; maxResults: number; pageToken?: string },
) {
  const { messages, nextPageToken } = await http.json({ url: 'users/me/messages', query }, messageList);
  return { items: messages.map(({ id }) => id), next: nextPageToken };
}
