import type { ModelContext } from './provider.ts';
import type { ModelReply, ModelRequest } from './reply.ts';

/** Yields a model's text as it comes, and returns the whole reply. */
export async function* streamModel(context: ModelContext, request: ModelRequest): AsyncGenerator<string, ModelReply> {
  const { stream } = await import('./language.ts');
  return yield* stream(context, request);
}

/** Makes one call of a language model. With `onText` the answer is streamed. */
export async function askModel(
  context: ModelContext,
  request: ModelRequest,
  onText?: (text: string) => void,
): Promise<ModelReply> {
  if (!onText) return (await import('./language.ts')).generate(context, request);
  const answer = streamModel(context, request);
  let next = await answer.next();
  for (; !next.done; next = await answer.next()) onText(next.value);
  return next.value;
}
