import { ActionError, defineAction, field, type Http, maybe, path, withoutBlanks, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';

const chat = z.object({
  id: z.string(),
  webUrl: maybe(z.string()),
  text: maybe(z.string()),
  latestVersion: maybe(z.object({ status: z.string().optional(), demoUrl: z.string().nullish() })),
});

async function generate(http: Http, url: string, json: object) {
  const { id, webUrl, text, latestVersion } = await http.json({ url, json }, chat);
  if (latestVersion?.status === 'failed') throw new ActionError(`v0 could not build this version. See ${webUrl ?? id}`);
  return { chatId: id, url: webUrl, demoUrl: latestVersion?.demoUrl ?? null, text };
}

const generates = {
  connection,
  // v0 answers when it has built the app.
  timeoutMs: 10 * 60_000,
  output: z.object({
    chatId: z.string(),
    url: z.string().nullable(),
    demoUrl: z.string().nullable(),
    text: z.string().nullable(),
  }),
  display: [
    { as: 'link', path: 'demoUrl' },
    { as: 'link', path: 'url' },
  ],
} as const;

export const createChat = defineAction({
  slug: 'create-chat',
  label: 'Create chat',
  description: 'Has v0 build an app from a description',
  ...generates,
  input: z.object({
    message: field.multiline('Message', { example: 'A pricing page with three plans' }).min(1),
    system: field.multiline('Instructions', { description: 'Background, such as the framework to use' }).optional(),
  }),
  run: (input, { http }) => generate(http, 'chats', withoutBlanks(input)),
});

export const sendMessage = defineAction({
  slug: 'send-message',
  label: 'Send v0 message',
  description: 'Asks for a change in a chat',
  ...generates,
  input: z.object({
    chatId: field.text('Chat id', { example: 'chat_123' }).min(1),
    message: field.multiline('Message', { example: 'Add a dark theme' }).min(1),
  }),
  run: ({ chatId, message }, { http }) => generate(http, path`chats/${chatId}/messages`, { message }),
});
