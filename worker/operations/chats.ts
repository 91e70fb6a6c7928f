import { conversationAt } from '../engine/client/conversations.ts';
import { callRun, startRun } from '../engine/client/runs.ts';
import { createRunFile } from '../store/files.ts';
import { derivedId, randomId } from '../store/ids.ts';
import type { Chat, ChatMessage, ChatReply } from '../workflow/chat.ts';
import { limits } from '../workflow/limits.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import type { OpenChat } from './chat-access.ts';

/** What is kept of a message. Its run has the reply, which is copied here once it is final, to outlast the run. */
interface StoredMessage {
  text: string;
  files: string[];
  answer?: string;
}

export interface NewMessage {
  text: string;
  files: File[];
  /** A repeat with the same key is the same message. */
  key: string | null;
}

const CLEARED: ChatReply = { status: 'failed', text: 'The answer to this message is no longer kept', approvals: [] };

const historyOf = ({ env, reader }: OpenChat) => conversationAt(env, 'chat', reader.sessionId);

async function withReply(chat: OpenChat, id: string, { answer, ...sent }: StoredMessage): Promise<ChatMessage> {
  if (answer !== undefined) return { id, ...sent, reply: { status: 'answered', text: answer, approvals: [] } };
  const reply = await callRun(chat.env, id, (run) => run.chatReply(chat.workspaceId, chat.reader)).catch((error) => {
    if (isRefusal(error) && error.code === 'not_found') return CLEARED;
    throw error;
  });
  if (reply.status === 'answered')
    await historyOf(chat).write({ id, json: JSON.stringify({ ...sent, answer: reply.text }) });
  return { id, ...sent, reply };
}

export async function readChat(chat: OpenChat): Promise<Chat> {
  const { title, greeting = '', files: allowsFiles } = chat.settings;
  const entries = await historyOf(chat).read(limits.rememberedExchanges);
  const messages = await Promise.all(entries.map(({ id, json }) => withReply(chat, id, JSON.parse(json))));
  return { title, greeting, allowsFiles, messages };
}

function checkMessage({ settings }: OpenChat, { text, files }: NewMessage): void {
  if (text.trim() === '' && files.length === 0) throw new Refusal('bad_request', 'The message is empty');
  if (text.length > limits.chatCharacters)
    throw new Refusal('too_large', `A message holds at most ${limits.chatCharacters.toLocaleString('en')} characters`);
  if (files.length > 0 && !settings.files) throw new Refusal('bad_request', 'This chat takes no files');
  if (files.length > limits.chatFiles)
    throw new Refusal('too_large', `A message has at most ${limits.chatFiles} files`);
}

export async function sendMessage(chat: OpenChat, message: NewMessage): Promise<ChatMessage> {
  const { env, workspaceId, reader } = chat;
  checkMessage(chat, message);
  const start = await chat.admit();
  const id = derivedId(reader.sessionId, message.key ?? randomId());
  const files = await Promise.all(
    message.files.map((file) => {
      const about = { name: file.name || 'file', type: file.type || 'application/octet-stream' };
      return createRunFile(env.FILES, { workspaceId, runId: id }, file.stream(), about);
    }),
  );
  await startRun(env, { ...start, id, input: { sessionId: reader.sessionId, message: message.text, files } });
  const stored: StoredMessage = { text: message.text, files: files.map(({ name }) => name) };
  await historyOf(chat).write({ id, json: JSON.stringify(stored) }, limits.chatMs);
  return withReply(chat, id, stored);
}

export const followReply = ({ env, workspaceId, reader }: OpenChat, id: string) =>
  callRun(env, id, (run) => run.followChatReply(workspaceId, reader));

/** `by` and `email` say who decided, as they do for a decision in the editor. */
export async function decideInChat(
  { env, workspaceId, reader, caller }: OpenChat,
  id: string,
  { key, approved }: { key: string; approved: boolean },
): Promise<void> {
  const { approvals } = await callRun(env, id, (run) => run.chatReply(workspaceId, reader));
  if (!reader.mayDecide) throw new Refusal('forbidden', 'Only a member can decide this');
  const decided = new Refusal('conflict', 'This is no longer waiting for a decision');
  if (!approvals.some((approval) => approval.key === key)) throw decided;
  const email = caller?.user?.email;
  const reply = { answer: { approved, comment: null, by: email ?? 'someone in the chat' }, email };
  const { accepted } = await callRun(env, id, (run) => run.question({ workspaceId, key }, reply));
  if (!accepted) throw decided;
}
