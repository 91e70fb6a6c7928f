import { Buffer } from 'node:buffer';
import {
  ActionError,
  defineAction,
  type FileReference,
  type Files,
  field,
  fileSchema,
  readBytes,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { toAddresses } from './addresses.ts';
import { connection } from './connection.ts';

/** They are held in memory several times over, as bytes, base64 and JSON. */
const ATTACHMENT_MB = 10;
const ATTACHMENT_BYTES = ATTACHMENT_MB * 2 ** 20;

async function encodeAttachments(attachments: FileReference[], files: Files) {
  if (attachments.reduce((total, file) => total + file.size, 0) > ATTACHMENT_BYTES)
    throw new ActionError(`The attachments are over the limit of ${ATTACHMENT_MB} MB`);
  return Promise.all(
    attachments.map(async (file) => {
      const bytes = await readBytes({ body: await files.open(file) }, ATTACHMENT_BYTES);
      return { filename: file.name, content_type: file.type, content: Buffer.from(bytes).toString('base64') };
    }),
  );
}

const more = { group: 'More' };

export const sendEmail = defineAction({
  slug: 'send-email',
  label: 'Send email',
  description: 'Sends an email as text or HTML, now or later',
  connection,
  input: z.object({
    to: field.list('To', { example: ['jo@example.com'] }),
    subject: field.text('Subject', { example: 'Your order has shipped' }).min(1),
    text: field.multiline('Text', { example: 'It should arrive on Friday.' }).optional(),
    html: field.html('HTML', { description: 'Values inside it are escaped' }).optional(),
    from: field
      .text('From', { description: "By default the connection's sender", example: 'shop@example.com' })
      .optional(),
    cc: field.list('Cc', more).optional(),
    bcc: field.list('Bcc', more).optional(),
    replyTo: field.list('Reply to', more).optional(),
    attachments: z
      .array(fileSchema)
      .meta({ title: 'Attachments', description: 'A list of files from earlier steps', widget: 'json', ...more })
      .optional(),
    scheduledAt: field
      .text('Send at', { description: 'An ISO time, or words such as "in 1 hour"', ...more })
      .optional(),
    topicId: field.text('Topic id', { description: 'Skips contacts who left this topic', ...more }).optional(),
  }),
  output: z.object({ id: z.string() }),

  async run(input, { http, connection, files, idempotencyKey }) {
    const from = input.from || connection.from;
    const to = toAddresses(input.to);
    if (!from) throw new ActionError('The email has no sender. Fill in "from", or give the connection a sender');
    if (!to) throw new ActionError('The email has no recipient. Fill in "to"');
    if (!input.text && !input.html) throw new ActionError('The email has no content. Fill in "text" or "html"');

    const json = withoutBlanks({
      from,
      to,
      subject: input.subject.replace(/\s*[\r\n]\s*/g, ' '),
      text: input.text,
      html: input.html,
      cc: toAddresses(input.cc),
      bcc: toAddresses(input.bcc),
      reply_to: toAddresses(input.replyTo),
      attachments: input.attachments?.length ? await encodeAttachments(input.attachments, files) : undefined,
      scheduled_at: input.scheduledAt,
      topic_id: input.topicId,
    });
    return http.json(
      { url: 'emails', headers: { 'idempotency-key': idempotencyKey }, json },
      z.object({ id: z.string() }),
    );
  },
});
