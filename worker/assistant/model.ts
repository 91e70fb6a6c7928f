import { createParser } from 'eventsource-parser';
import { z } from 'zod';
import { ActionError, type Http, isJsonType, mediaTypeOf, textAt } from '../../plugins/_sdk/index.ts';
import { formatBytes, limits } from '../workflow/limits.ts';

export interface Message {
  role: 'system' | 'user' | 'assistant';
  content: string;
}

/** Yields the answer's text as it comes, and returns whether the model finished it. */
export type Model = (messages: Message[]) => AsyncGenerator<string, boolean>;

const content = z.object({ content: z.string().nullish() }).nullish();
const chunkSchema = z.object({
  choices: z.array(z.object({ delta: content, message: content, finish_reason: z.string().nullish() })).nullish(),
  error: z.unknown().optional(),
});

/** One event of a stream, or the whole answer of a server that does not stream. */
function readChunk(data: string): { text: string; finish?: string | null } {
  if (data.trim() === '[DONE]') return { text: '', finish: 'stop' };
  let chunk: z.infer<typeof chunkSchema>;
  try {
    chunk = chunkSchema.parse(JSON.parse(data));
  } catch {
    // Proxies add events of their own. If this one held text, the line that it belongs to fails and is repaired.
    return { text: '' };
  }
  if (chunk.error) throw new ActionError(textAt(chunk, 'error.message') ?? JSON.stringify(chunk.error));
  const [choice] = chunk.choices ?? [];
  return { text: (choice?.delta ?? choice?.message)?.content ?? '', finish: choice?.finish_reason };
}

async function* eventsOf(response: Response, http: Http): AsyncGenerator<string> {
  const mediaType = mediaTypeOf(response.headers.get('content-type'));
  if (mediaType === 'text/html') throw new ActionError("It answered with a web page. Check the connection's base URL");
  if (isJsonType(mediaType)) return yield new TextDecoder().decode(await http.bytes(response));

  const events: string[] = [];
  const parser = createParser({ onEvent: ({ data }) => events.push(data) });
  const decoder = new TextDecoder();
  let bytes = 0;
  try {
    for await (const part of http.stream(response)) {
      bytes += part.length;
      if (bytes > limits.valueBytes) throw new ActionError(`Its answer is over ${formatBytes(limits.valueBytes)}`);
      parser.feed(decoder.decode(part, { stream: true }));
      yield* events.splice(0);
    }
  } catch (error) {
    // A connection that breaks is an answer that was cut off, and the rest is asked for.
    if (!(error instanceof ActionError && error.retry)) throw error;
  }
  parser.feed('\n\n');
  yield* events;
}

/** A model behind an OpenAI-compatible chat completions endpoint. */
export const chatModel = (http: Http, model: string): Model =>
  async function* (messages) {
    const response = await http.send({ url: 'chat/completions', json: { model, messages, stream: true } });
    let finish: string | null | undefined;
    for await (const data of eventsOf(response, http)) {
      const chunk = readChunk(data);
      finish ??= chunk.finish;
      if (chunk.text) yield chunk.text;
    }
    return Boolean(finish) && finish !== 'length';
  };
