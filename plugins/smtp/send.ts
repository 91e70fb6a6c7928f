import { Buffer } from 'node:buffer';
import {
  ActionError,
  defineAction,
  type FileReference,
  type Files,
  field,
  fileSchema,
  readBytes,
  z,
} from '../_sdk/index.ts';
import { readAddresses } from './addresses.ts';
import { connection } from './connection.ts';
import { isTemporary, withServer } from './server.ts';

/** As base64, this comes to the 25 MB that most servers take. */
const ATTACHMENT_MB = 18;
const ATTACHMENT_BYTES = ATTACHMENT_MB * 2 ** 20;

async function readAttachments(attachments: FileReference[], files: Files) {
  if (attachments.reduce((total, file) => total + file.size, 0) > ATTACHMENT_BYTES)
    throw new ActionError(`The attachments are over the limit of ${ATTACHMENT_MB} MB`);
  const read = [];
  for (const file of attachments) {
    const { buffer, byteOffset, length } = await readBytes({ body: await files.open(file) }, ATTACHMENT_BYTES);
    // In base64, so that a text file keeps its own line ends.
    read.push({
      filename: file.name,
      contentType: file.type,
      content: Buffer.from(buffer, byteOffset, length),
      contentTransferEncoding: 'base64' as const,
    });
  }
  return read;
}

const more = { group: 'More' };
const asList = (value: unknown) => (value === null || Array.isArray(value) ? (value ?? []) : [value]);

export const send = defineAction({
  slug: 'send',
  label: 'Send email by SMTP',
  description: 'Sends an email through your own mail provider, as text or HTML',
  connection,
  timeoutMs: 2 * 60_000,
  input: z.object({
    to: field.list('To', { example: ['jo@example.com'] }),
    subject: field.text('Subject', { example: 'Your order has shipped' }),
    text: field.multiline('Text', { example: 'It should arrive on Friday.' }).optional(),
    html: field.html('HTML', { description: 'Values inside it are escaped' }).optional(),
    from: field.text('From', { description: "By default the connection's sender", ...more }).optional(),
    cc: field.list('Cc', more).optional(),
    bcc: field.list('Bcc', more).optional(),
    replyTo: field.list('Reply to', more).optional(),
    attachments: z
      .preprocess(asList, z.array(fileSchema))
      .meta({
        title: 'Attachments',
        description: 'A file from an earlier step, or a list of them',
        widget: 'json',
        ...more,
      })
      .optional(),
    inReplyTo: field
      .text('In reply to', { description: "An email's message id, to answer in its thread", ...more })
      .optional(),
  }),
  output: z.object({ messageId: z.string(), accepted: z.array(z.string()) }),

  async run(input, context) {
    const { from: sender, username = '' } = context.connection;
    const [from] = await readAddresses('from', [input.from || sender || (username.includes('@') ? username : '')]);
    const [to, cc, bcc] = [
      await readAddresses('to', input.to),
      await readAddresses('cc', input.cc),
      await readAddresses('bcc', input.bcc),
    ];
    const recipients = [...new Set([...to, ...cc, ...bcc].map(({ address }) => address))];
    if (!from) throw new ActionError('The email has no sender. Fill in "from", or give the connection a sender');
    if (recipients.length === 0) throw new ActionError('The email has no recipient. Fill in "to"');
    if (!input.text && !input.html && !input.attachments?.length)
      throw new ActionError('The email has no content. Fill in "text" or "html"');

    const earlier = z.array(z.string()).safeParse(context.progress).data ?? [];
    const remaining = recipients.filter((address) => !earlier.includes(address));
    // The same on every attempt, so that mail programs can tell a repeat.
    const messageId = `<${context.idempotencyKey}@${from.address.split('@').at(-1)}>`;
    if (remaining.length === 0) return { messageId, accepted: earlier };

    const message = {
      envelope: { from: from.address, to: remaining },
      messageId,
      from,
      to,
      cc,
      replyTo: await readAddresses('replyTo', input.replyTo),
      subject: input.subject.replace(/\s*[\r\n]\s*/g, ' '),
      text: input.text,
      html: input.html,
      inReplyTo: input.inReplyTo || undefined,
      references: input.inReplyTo || undefined,
      attachments: await readAttachments(input.attachments ?? [], context.files),
    };
    const sent = await withServer(context, (transport) => transport.sendMail(message));
    const accepted = [...earlier, ...sent.accepted];
    const refusals = sent.rejectedErrors ?? [];
    if (refusals.length === 0) return { messageId, accepted };

    // A retry then writes only to those who were refused.
    await context.saveProgress(accepted);
    const reasons = refusals.map(({ recipient, response }) => `${recipient} (${response})`).join(', ');
    throw new ActionError(`The email went to ${accepted.join(', ')}, but was refused for ${reasons}`, {
      retry: refusals.some(({ responseCode }) => isTemporary(responseCode)),
    });
  },
});
