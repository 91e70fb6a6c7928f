import { defineAction, field, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { type Mailbox, parseAddresses, recipients } from './addresses.ts';
import { contentFields, deliver, sentOutput } from './compose.ts';
import { connection, readProfile } from './connection.ts';
import { getMessage, headerOf, messageIdField } from './message.ts';

export const sendEmail = defineAction({
  slug: 'send-email',
  label: 'Send email with Gmail',
  description: 'Sends an email as text or HTML, or saves it as a draft',
  keywords: ['mail', 'notify', 'create draft'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    to: z
      .preprocess((given) => [given].flat(), z.array(z.string().meta({ examples: ['jo@example.com'] })))
      .meta({ title: 'To', widget: 'list' }),
    subject: field.text('Subject', { example: 'Your order has shipped' }).min(1),
    ...contentFields.shape,
  }),
  output: sentOutput,
  run: async (input, context) =>
    deliver({ to: await recipients('to', input.to), subject: input.subject }, input, context),
});

const isSame = (a: Mailbox, b: Pick<Mailbox, 'address'>) => a.address.toLowerCase() === b.address.toLowerCase();

export const reply = defineAction({
  slug: 'reply',
  label: 'Reply in Gmail',
  description: 'Answers an email in its thread, or saves the answer as a draft',
  keywords: ['answer', 'respond', 'draft'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    messageId: messageIdField,
    toAll: field.boolean('Reply to all').default(false),
    ...contentFields.shape,
  }),
  output: sentOutput,

  async run(input, context) {
    const { threadId, labelIds, payload } = await getMessage(context.http, input.messageId, 'metadata');
    const header = (name: string) => headerOf(payload, name);
    const addressesIn = async (...texts: (string | undefined)[]) =>
      (await parseAddresses(texts.filter(Boolean).join(', '))).filter(({ address }) => address.includes('@'));

    // An answer to one's own message goes to those who got it.
    const to = await addressesIn(labelIds.includes('SENT') ? header('to') : header('reply-to') || header('from'));
    const cc: Mailbox[] = [];
    if (input.toAll) {
      const me = { address: (await readProfile(context.http)).emailAddress };
      for (const other of await addressesIn(header('to'), header('cc')))
        if (![me, ...to, ...cc].some((known) => isSame(other, known))) cc.push(other);
    }

    // Gmail keeps an answer in the thread only if it has these headers and the same subject.
    const [subject = '', inReplyTo] = [header('subject'), header('message-id')];
    const references = [header('references'), inReplyTo].flatMap((ids) => ids?.match(/<[^<>]+>/g) ?? []);
    const thread = { id: threadId, inReplyTo, references };
    return deliver({ to, cc, subject: /^re:/i.test(subject) ? subject : `Re: ${subject}`, thread }, input, context);
  },
});
