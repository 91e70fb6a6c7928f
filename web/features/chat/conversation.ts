import { queryOptions } from '@tanstack/react-query';
import type { Chat, ChatMessage, ChatReply, ChatReplyUpdate } from '../../../worker/workflow/chat.ts';
import { ApiError, api, send } from '../../api/client.ts';
import { readLines } from '../../api/lines.ts';
import { queryClient } from '../../api/query-client.ts';
import { preference } from '../../ui/preferences.ts';

const ASK_AGAIN_MS = 3000;

export interface ChatAddress {
  workflowId: string;
  nodeId: string;
  isDraft: boolean;
}

/** `name` is the secret by which this browser finds its conversation again. */
export type Conversation = ChatAddress & { name: string };

const names = preference<Record<string, string>>('chat-conversations', {});
const keyOf = ({ workflowId, nodeId, isDraft }: ChatAddress) => [workflowId, nodeId, isDraft].join('/');

/** `crypto.randomUUID` is missing on an instance that is reached over plain HTTP. */
export const randomName = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');

export function startConversation(address: ChatAddress): Conversation {
  const name = randomName();
  names.set({ ...names.get(), [keyOf(address)]: name });
  return { ...address, name };
}

export function resumeConversation(address: ChatAddress): Conversation {
  const name = names.get()[keyOf(address)];
  return name ? { ...address, name } : startConversation(address);
}

const pathOf = ({ workflowId, nodeId, name, isDraft }: Conversation, rest = '') =>
  `/chats/${[workflowId, nodeId, name].map(encodeURIComponent).join('/')}${rest}${isDraft ? '?draft=true' : ''}`;

export const chatQuery = (conversation: Conversation, prepare?: () => Promise<unknown>) =>
  queryOptions({
    queryKey: ['chat', conversation],
    async queryFn() {
      await prepare?.();
      return api<Chat>('GET', pathOf(conversation));
    },
  });

function changeMessages(conversation: Conversation, change: (messages: ChatMessage[]) => ChatMessage[]): void {
  const { queryKey } = chatQuery(conversation);
  queryClient.setQueryData(queryKey, (chat) => chat && { ...chat, messages: change(chat.messages) });
}

export interface Draft {
  text: string;
  files: File[];
  /** Makes a second try, after an answer that was lost, the same message. */
  key: string;
}

export async function sendMessage(conversation: Conversation, { text, files, key }: Draft): Promise<void> {
  const body = new FormData();
  body.set('message', text);
  for (const file of files) body.append('files', file);
  const init = { method: 'POST', body, headers: { 'idempotency-key': key } };
  const sent: ChatMessage = await (await send(pathOf(conversation, '/messages'), init)).json();
  // A read that began earlier would come back without the message.
  await queryClient.cancelQueries(chatQuery(conversation));
  changeMessages(conversation, (messages) => [...messages.filter(({ id }) => id !== sent.id), sent]);
}

export const decide = (conversation: Conversation, id: string, key: string, approved: boolean) =>
  api('POST', pathOf(conversation, `/messages/${id}/decision`), { key, approved });

export const isFinal = ({ status }: ChatReply) => status === 'answered' || status === 'failed';

async function readReply(conversation: Conversation, id: string, signal: AbortSignal): Promise<ChatReply | undefined> {
  let latest: ChatReply | undefined;
  const response = await send(pathOf(conversation, `/messages/${id}/reply`), { signal });
  for await (const updates of readLines<ChatReplyUpdate>(response)) {
    for (const { keep, ...update } of updates) {
      const reply = { ...update, text: (latest?.text ?? '').slice(0, keep) + update.text };
      changeMessages(conversation, (messages) => messages.map((sent) => (sent.id === id ? { ...sent, reply } : sent)));
      if (isFinal(reply)) return reply;
      latest = reply;
    }
  }
  return latest;
}

/** Keeps a message's reply up to date until it is final, through waits and lost connections. */
export async function followReply(conversation: Conversation, id: string, signal: AbortSignal): Promise<void> {
  for (;;) {
    if (signal.aborted) return;
    let reply: ChatReply | undefined;
    try {
      reply = await readReply(conversation, id, signal);
    } catch (error) {
      if (error instanceof ApiError && !error.isPassing) break;
    }
    if (reply && isFinal(reply)) break;
    if (reply?.status !== 'working') await new Promise((resolve) => setTimeout(resolve, ASK_AGAIN_MS));
  }
  // Reading the conversation is also what has the server keep a final answer beyond its run.
  await queryClient.invalidateQueries(chatQuery(conversation));
}
