import { type ModelContext, streamModel } from '../../plugins/_models/index.ts';

export interface Message {
  role: 'system' | 'user' | 'assistant';
  content: string;
}

/** Yields the answer's text as it comes, and returns whether the model finished it. */
export type Model = (messages: Message[]) => AsyncGenerator<string, boolean>;

/** A model behind any model connection. */
export const chatModel = (context: ModelContext, model: string): Model =>
  async function* (all) {
    const instructions = all.find(({ role }) => role === 'system')?.content;
    const messages = all.filter(({ role }) => role !== 'system');
    const { ending } = yield* streamModel(context, { model, instructions, messages });
    return ending !== 'out-of-tokens' && ending !== 'broken-off';
  };
