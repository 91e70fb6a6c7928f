import { z } from 'zod';
import { defineBuiltin } from './define.ts';

const mailbox = z.object({ name: z.string(), address: z.string() });
const file = z.object({ fileId: z.string(), name: z.string(), type: z.string(), size: z.number() });

export const emailSchema = z.object({
  from: mailbox,
  to: z.array(mailbox),
  cc: z.array(mailbox),
  replyTo: z.string().meta({ description: 'The address to answer to' }),
  subject: z.string(),
  text: z.string(),
  html: z.string().nullable(),
  attachments: z.array(file),
  date: z.iso.datetime().nullable(),
  messageId: z.string().nullable(),
  inReplyTo: z.string().nullable(),
  isAutomatic: z
    .boolean()
    .meta({ description: 'A bounce, an absence notice or a list mail, which should get no answer' }),
  headers: z.record(z.string(), z.string()),
  envelope: z.object({ from: z.string(), to: z.string() }),
});

export type ReceivedEmail = z.infer<typeof emailSchema>;

export const emailTrigger = defineBuiltin({
  type: 'trigger/email',
  label: 'Email',
  description: "Starts when an email arrives at the workflow's address",
  keywords: ['mail', 'inbound', 'inbox', 'receive', 'attachment'],
  input: z.object({
    senders: z
      .array(z.string().regex(/^[^\s@]*@[^\s@]+$/, 'Write an address, or a domain as @example.com'))
      .optional()
      .meta({
        title: 'Only from',
        description: 'Addresses, or domains as @example.com. Without them, anyone who has the address can start a run',
        widget: 'list',
        templates: 'none',
      }),
  }),
  output: emailSchema,
});
