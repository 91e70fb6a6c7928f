import type { Env } from '../../store/bindings.ts';
import { derivedId } from '../../store/ids.ts';
import { withRetries } from '../../store/transient.ts';

export interface ConversationEntry {
  id: string;
  json: string;
}

export interface StoredConversation {
  /** The last entries, oldest first. */
  read(count: number): Promise<ConversationEntry[]>;
  /** Adds an entry, or replaces the one with its id. Without `ttlMs` it only replaces, and the expiry stays. */
  write(entry: ConversationEntry, ttlMs?: number): Promise<void>;
}

/** Both calls are safe to repeat, and are repeated after a transient failure. */
export function conversationAt(env: Env, ...address: string[]): StoredConversation {
  const stub = () => env.CONVERSATIONS.getByName(derivedId(...address)) as unknown as StoredConversation;
  return {
    read: (count) => withRetries(() => stub().read(count)),
    write: (entry, ttlMs) => withRetries(() => stub().write(entry, ttlMs)),
  };
}

/** What the agents of one workflow remember. An exchange is a prompt and all that followed it, and is never split. */
export interface AgentMemory {
  recall(key: string, exchanges: number): Promise<unknown[][]>;
  remember(key: string, exchange: { id: string; messages: unknown[]; ttlMs: number }): Promise<void>;
}

export function memoryOf(env: Env, workflowId: string, beforeCall: () => Promise<void>): AgentMemory {
  return {
    async recall(key, exchanges) {
      await beforeCall();
      const entries = await conversationAt(env, 'memory', workflowId, key).read(exchanges);
      return entries.map(({ json }) => JSON.parse(json));
    },
    async remember(key, { id, messages, ttlMs }) {
      await beforeCall();
      await conversationAt(env, 'memory', workflowId, key).write({ id, json: JSON.stringify(messages) }, ttlMs);
    },
  };
}
