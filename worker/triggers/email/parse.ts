import { convert } from 'html-to-text';
import PostalMime, { type Address, type Attachment, type Email } from 'postal-mime';
import { messageOf, readTime } from '../../../plugins/_sdk/index.ts';
import type { ReceivedEmail } from '../../workflow/builtins/email.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';

export interface ParsedEmail extends Omit<ReceivedEmail, 'attachments' | 'envelope'> {
  attachments: { name: string; type: string; bytes: Uint8Array }[];
}

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const WHITESPACE = [0x09, 0x0a, 0x0d, 0x20];

const mailboxesOf = (addresses: (Address | undefined)[] = []) =>
  addresses.flatMap((item) => item?.group ?? item ?? []).map(({ name, address = '' }) => ({ name, address }));

/** A saved file may begin with a byte-order mark or a blank line, after which its headers would count as its text. */
function withoutLead(raw: Uint8Array): Uint8Array {
  const unmarked = UTF8_MARK.every((byte, index) => raw[index] === byte) ? raw.subarray(UTF8_MARK.length) : raw;
  return unmarked.subarray(
    Math.max(
      unmarked.findIndex((byte) => !WHITESPACE.includes(byte)),
      0,
    ),
  );
}

function toFile({ filename, mimeType, content }: Attachment, index: number) {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
  return { name: filename || `attachment-${index + 1}`, type: mimeType, bytes };
}

function isAutomatic({
  'auto-submitted': submitted = 'no',
  precedence = '',
  'return-path': path,
}: Record<string, string>) {
  return !/^no\b/i.test(submitted) || /^(bulk|junk|list|auto_reply)/i.test(precedence) || path === '<>';
}

function textOf({ text, html = '' }: Email): string {
  if (text?.trim()) return text.replaceAll('\r\n', '\n').trim();
  const headings = [1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } }));
  const selectors = [
    ...headings,
    { selector: 'img', format: 'skip' },
    { selector: 'a', options: { hideLinkHrefIfSameAsText: true } },
    // Mail is laid out in tables, whose cells would otherwise run together.
    ...['td', 'th'].map((selector) => ({
      selector,
      format: 'block',
      options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
    })),
  ];
  return convert(html, { wordwrap: false, selectors, limits: { maxDepth: limits.valueDepth } }).trim();
}

export async function parseEmail(raw: Uint8Array): Promise<ParsedEmail> {
  const email = await PostalMime.parse(withoutLead(raw), { maxPartCount: limits.multipartParts }).catch(
    (error: unknown) => {
      throw new Refusal('bad_request', `The email cannot be read: ${messageOf(error)}`);
    },
  );
  const [from] = mailboxesOf([email.from]);
  if (!from) throw new Refusal('bad_request', 'This is not an email: it has no From header');
  if (email.attachments.length > limits.filesPerDelivery)
    throw new Refusal('too_large', `The email has more than ${limits.filesPerDelivery} attachments`);

  // Of a header that is repeated, the first counts: it is the one that the last server added.
  const headers = Object.fromEntries(email.headers.toReversed().map(({ key, value }) => [key, value]));
  const time = readTime(email.date);
  return {
    from,
    to: mailboxesOf(email.to),
    cc: mailboxesOf(email.cc),
    replyTo: mailboxesOf(email.replyTo)[0]?.address || from.address,
    subject: email.subject ?? '',
    text: textOf(email),
    html: email.html?.replaceAll('\r\n', '\n').trim() ?? null,
    attachments: email.attachments.map(toFile),
    date: time === undefined ? null : new Date(time).toISOString(),
    messageId: email.messageId ?? null,
    inReplyTo: email.inReplyTo ?? null,
    isAutomatic: isAutomatic(headers),
    headers,
  };
}
