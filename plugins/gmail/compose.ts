import { Buffer } from 'node:buffer';
import type { GoogleValues } from '../_google/connection.ts';
import { upload } from '../_google/upload.ts';
import { type ActionContext, ActionError, field, fileSchema, readBytes, z } from '../_sdk/index.ts';
import { type Mailbox, recipients } from './addresses.ts';

/** They are held in memory several times over. */
const ATTACHMENT_MB = 10;
const ATTACHMENT_BYTES = ATTACHMENT_MB * 2 ** 20;
/** A larger message is uploaded, which takes a second request. */
const MOST_BYTES_IN_JSON = 2 ** 20;

const more = { group: 'More' };

export const contentFields = z.object({
  text: field.multiline('Text', { example: 'It should arrive on Friday.' }).optional(),
  html: field.html('HTML', { description: 'Values inside it are escaped' }).optional(),
  attachments: z
    .preprocess((given) => [given].flat(), z.array(fileSchema))
    .meta({ title: 'Attachments', description: 'A file from an earlier step, or a list of them', widget: 'json' })
    .optional(),
  cc: field.list('Cc', more).optional(),
  bcc: field.list('Bcc', more).optional(),
  from: field
    .text('From', { description: 'Such as Shop <shop@example.com>. It must be yours, or an alias in Gmail', ...more })
    .optional(),
  replyTo: field.list('Reply to', more).optional(),
  asDraft: field.boolean('Save as a draft', { description: 'It is then not sent', ...more }).default(false),
});

export interface Envelope {
  to: Mailbox[];
  cc?: Mailbox[];
  subject: string;
  thread?: { id: string; inReplyTo?: string; references: string[] };
}

type Content = z.output<typeof contentFields>;
type Context = ActionContext<GoogleValues>;

export const sentOutput = z.object({ id: z.string(), threadId: z.string(), draftId: z.string().nullable() });

async function readAttachments({ attachments = [] }: Content, { files }: Context) {
  if (attachments.reduce((total, file) => total + file.size, 0) > ATTACHMENT_BYTES)
    throw new ActionError(`The attachments are over the limit of ${ATTACHMENT_MB} MB. Share a link to Drive instead`);
  const read = [];
  for (const file of attachments) {
    const content = Buffer.from(await readBytes({ body: await files.open(file) }, ATTACHMENT_BYTES));
    read.push({ filename: file.name, contentType: file.type, content });
  }
  return read;
}

async function compose({ to, subject, thread, ...envelope }: Envelope, content: Content, context: Context) {
  const { text, html } = content;
  const cc = [...(envelope.cc ?? []), ...(await recipients('cc', content.cc))];
  const bcc = await recipients('bcc', content.bcc);
  if (to.length + cc.length + bcc.length === 0 && !content.asDraft)
    throw new ActionError('The email has no recipient. Fill in "to"');
  if (!text && !html && !content.attachments?.length)
    throw new ActionError('The email has no content. Fill in "text" or "html"');

  const { default: MailComposer } = await import('nodemailer/lib/mail-composer');
  const message = new MailComposer({
    from: (await recipients('from', [content.from ?? '']))[0],
    to,
    cc,
    bcc,
    replyTo: await recipients('replyTo', content.replyTo),
    subject: subject.replace(/\s*[\r\n]\s*/g, ' '),
    inReplyTo: thread?.inReplyTo,
    references: thread?.references,
    text,
    html,
    attachments: await readAttachments(content, context),
    newline: 'win',
    disableUrlAccess: true,
    disableFileAccess: true,
  }).compile();
  // Gmail finds its recipients in the headers, and takes this one out itself.
  message.keepBcc = true;
  return message.build();
}

const sentMessage = z.object({ id: z.string(), threadId: z.string() });
const savedDraft = z.object({ id: z.string(), message: sentMessage });

/** Sends the message, or saves it as a draft. */
export async function deliver(
  envelope: Envelope,
  content: Content,
  context: Context,
): Promise<z.output<typeof sentOutput>> {
  const bytes = await compose(envelope, content, context);
  const threadId = envelope.thread?.id;

  function post<Schema extends z.ZodType>(method: string, wrap: (message: object) => object, schema: Schema) {
    const url = `${context.connection.baseUrl.replace(/\/+$/, '')}/users/me/${method}`;
    if (bytes.length <= MOST_BYTES_IN_JSON)
      return context.http.json({ url, json: wrap({ threadId, raw: bytes.toString('base64url') }) }, schema);
    const media = { type: 'message/rfc822', size: bytes.length, body: bytes };
    return upload(context, { url, metadata: wrap({ threadId }), ...media }, schema);
  }

  if (!content.asDraft) return { ...(await post('messages/send', (message) => message, sentMessage)), draftId: null };
  const draft = await post('drafts', (message) => ({ message }), savedDraft);
  return { ...draft.message, draftId: draft.id };
}
