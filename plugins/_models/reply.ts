import type { AssistantContent, ModelMessage } from 'ai';
import { ActionError, z } from '../_sdk/index.ts';
import { emptyAnswer } from './errors.ts';

export type JsonSchema = Record<string, unknown>;

export const REASONING_LEVELS = ['none', 'low', 'medium', 'high'] as const;

/** One call of a language model. */
export interface ModelRequest {
  model: string;
  instructions?: string;
  messages: ModelMessage[];
  tools?: { name: string; description?: string; input: JsonSchema }[];
  /** Asks the service to hold the answer to this schema. */
  schema?: JsonSchema;
  temperature?: number;
  maxTokens?: number;
  reasoning?: (typeof REASONING_LEVELS)[number];
}

export const usageSchema = z.object({ inputTokens: z.number().nullable(), outputTokens: z.number().nullable() });

/** A count is null when the service did not give it. */
export type Usage = z.infer<typeof usageSchema>;

export type ReplyPart = Exclude<AssistantContent, string>[number];

export interface ModelReply {
  text: string;
  /** The message as it has to go back to the service, with its signed reasoning. */
  content: ReplyPart[];
  /** The ids of the tool calls whose arguments are not JSON. */
  unreadableCalls: string[];
  ending: 'whole' | 'out-of-tokens' | 'refused' | 'broken-off';
  /** In the service's own words. */
  finishReason: string | null;
  model: string;
  usage: Usage;
}

/** Fails on a reply that is refused, cut off or empty. */
export function requireWhole({ ending, text, content, finishReason }: ModelReply): void {
  if (ending === 'refused')
    throw new ActionError(`The model refused: ${text || 'its content filter stopped the answer'}`);
  if (ending === 'out-of-tokens')
    throw new ActionError('The model ran out of tokens before it finished. Raise "maxTokens"');
  if (ending === 'broken-off')
    throw new ActionError(`The model's answer broke off${finishReason ? `: ${finishReason}` : ''}`, { retry: true });
  if (text.trim() === '' && !content.some(({ type }) => type === 'tool-call')) throw emptyAnswer();
}
