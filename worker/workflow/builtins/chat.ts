import { z } from 'zod';
import { CHAT_TRIGGER } from '../node-type.ts';
import { defineBuiltin } from './define.ts';

const literal = { templates: 'none' } as const;
const whenPublic = { showWhen: { access: ['public'] }, ...literal };

export const chatTrigger = defineBuiltin({
  type: CHAT_TRIGGER,
  label: 'Chat',
  description: 'Starts with each message on a hosted chat page, and shows the answer there',
  keywords: ['chatbot', 'conversation', 'message', 'assistant'],
  input: z.object({
    title: z
      .string()
      .optional()
      .meta({ title: 'Title', description: "Without one, it is the workflow's name", ...literal }),
    greeting: z
      .string()
      .optional()
      .meta({ title: 'Greeting', widget: 'multiline', ...literal }),
    access: z
      .enum(['members', 'public'])
      .default('members')
      .meta({ title: 'Open to', labels: { members: 'Members', public: 'Anyone with the address' }, ...literal }),
    messagesPerVisitor: z
      .int()
      .min(1)
      .default(20)
      .meta({ title: 'Messages from one network address', description: 'In 15 minutes', ...whenPublic }),
    messagesInAll: z
      .int()
      .min(1)
      .default(200)
      .meta({ title: 'Messages from everyone', description: 'In 15 minutes', ...whenPublic }),
    files: z
      .boolean()
      .default(false)
      .meta({ title: 'Allow files', ...literal }),
    approvals: z
      .enum(['members', 'sender'])
      .default('members')
      .meta({
        title: 'Approvals are decided by',
        labels: { members: 'Members who can edit', sender: 'Whoever is chatting, too' },
        ...literal,
      }),
  }),
  output: z.object({
    sessionId: z
      .string()
      .describe("The same for every message of a conversation. Use it as the key of an agent's memory"),
    message: z.string(),
    files: z.array(z.object({ fileId: z.string(), name: z.string(), type: z.string(), size: z.number() })),
  }),
});

export type ChatSettings = z.output<typeof chatTrigger.input>;
