import { z } from 'zod';
import { mediaTypeOf, readBytes } from '../../plugins/_sdk/index.ts';
import { openChat } from '../operations/chat-access.ts';
import { decideInChat, followReply, type NewMessage, readChat, sendMessage } from '../operations/chats.ts';
import { parseOrRefuse } from '../operations/input.ts';
import { chatMessageSchema, chatSchema } from '../workflow/chat.ts';
import { limits } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';
import { readJson, route } from './routing/route.ts';

const CONVERSATION = '/api/chats/{workflowId}/{nodeId}/{conversation}';

const query = z.object({ draft: z.stringbool().default(false).meta({ description: 'Talk to the draft' }) });
const messageSchema = z.strictObject({ message: z.string() });

async function readMessage(request: Request): Promise<NewMessage> {
  const key = request.headers.get('idempotency-key');
  const type = request.headers.get('content-type') ?? '';
  if (mediaTypeOf(type) !== 'multipart/form-data')
    return { key, text: parseOrRefuse(messageSchema, await readJson(request), 'The body').message, files: [] };

  const body = new Response(await readBytes(request, limits.valueBytes), { headers: { 'content-type': type } });
  const form = await body.formData().catch(() => {
    throw new Refusal('bad_request', 'The body is not a valid multipart form');
  });
  const text = form.get('message') ?? '';
  const files = form.getAll('files');
  if (typeof text !== 'string' || !files.every((file) => file instanceof File))
    throw new Refusal('bad_request', 'Send text as "message", and files as "files"');
  // A form writes every line break as CRLF.
  return { key, text: text.replaceAll('\r\n', '\n'), files };
}

export const chatRoutes = [
  route({
    method: 'get',
    path: CONVERSATION,
    access: 'public',
    summary: 'Read a conversation of a chat. Its name is a secret that the client makes up',
    query,
    reply: chatSchema,
    handle: async ({ env, request, params, query }) => readChat(await openChat(env, request, params, query.draft)),
  }),
  route({
    method: 'post',
    path: `${CONVERSATION}/messages`,
    access: 'public',
    summary: 'Send a message, which starts a run. With "files", send it as a multipart form',
    query,
    describedBody: messageSchema,
    status: 202,
    reply: chatMessageSchema,
    handle: async ({ env, request, params, query }) =>
      sendMessage(await openChat(env, request, params, query.draft), await readMessage(request)),
  }),
  route({
    method: 'get',
    path: `${CONVERSATION}/messages/{id}/reply`,
    access: 'public',
    summary: 'Follow the reply to a message, as lines of JSON',
    query,
    async handle({ env, request, params, query }) {
      const lines = await followReply(await openChat(env, request, params, query.draft), params.id);
      // Compression would hold lines back until it has a block's worth.
      const headers = {
        'content-type': 'application/x-ndjson',
        'content-encoding': 'identity',
        'cache-control': 'no-store',
      };
      return new Response(lines, { headers });
    },
  }),
  route({
    method: 'post',
    path: `${CONVERSATION}/messages/{id}/decision`,
    access: 'public',
    summary: 'Decide one of the approvals that a reply lists',
    query,
    body: z.strictObject({ key: z.string(), approved: z.boolean() }),
    reply: z.object({ approved: z.boolean() }),
    async handle({ env, request, params, query, body }) {
      await decideInChat(await openChat(env, request, params, query.draft), params.id, body);
      return { approved: body.approved };
    },
  }),
];
