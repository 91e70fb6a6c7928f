import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { type EventSourceMessage, EventSourceParserStream } from 'eventsource-parser/stream';
import { ActionError, type Http, z } from '../_sdk/index.ts';
import { reportedError } from './errors.ts';
import { asksForStream, modelFetch } from './fetch.ts';

// Servers that call themselves OpenAI-compatible differ in how they stream. This evens that out for the SDK.

const choiceSchema = z.looseObject({
  delta: z.unknown().optional(),
  message: z.unknown().optional(),
  finish_reason: z.string().nullish(),
});
const chunkSchema = z.looseObject({ choices: z.array(choiceSchema).nullish(), error: z.unknown().optional() });

function readChunk(data: string): z.output<typeof chunkSchema> | undefined {
  try {
    return chunkSchema.parse(JSON.parse(data));
  } catch {
    if (data.includes('"choices"')) throw new ActionError("A part of the model's answer is malformed", { retry: true });
    // Proxies add events of their own.
    return undefined;
  }
}

function evenedEvents(): TransformStream<EventSourceMessage, string> {
  let hasFinished = false;
  return new TransformStream({
    transform({ data }, controller) {
      const isEnd = data.trim() === '[DONE]';
      const chunk = isEnd ? { choices: hasFinished ? [] : [{ delta: {}, finish_reason: 'stop' }] } : readChunk(data);
      if (!chunk) return;
      if ('error' in chunk && chunk.error) throw reportedError(chunk.error);
      const choices = (chunk.choices ?? []).map(({ message, ...choice }: z.output<typeof choiceSchema>) => ({
        ...choice,
        delta: choice.delta ?? message,
        // Some send an empty reason with every part, which would pass for the end of the answer.
        finish_reason: choice.finish_reason || null,
      }));
      hasFinished ||= choices.some((choice) => choice.finish_reason !== null);
      controller.enqueue(`data: ${JSON.stringify({ ...chunk, error: undefined, choices })}\n\n`);
    },
  });
}

/** The last event counts even if no blank line follows it. */
const withEndOfEvent = () => new TransformStream<string, string>({ flush: (controller) => controller.enqueue('\n\n') });

/** A server that does not stream gives its whole answer, which is then the only event. */
async function eventsOf(response: Response): Promise<ReadableStream<Uint8Array> | null> {
  if (response.headers.get('content-type') === 'text/event-stream') return response.body;
  return new Response(`data: ${JSON.stringify(await response.json())}\n\ndata: [DONE]\n\n`).body;
}

export function chatCompletionsFetch(http: Http): typeof fetch {
  const send = modelFetch(http);
  return async (url, init) => {
    const response = await send(url, init);
    if (!asksForStream(String(url), init?.body)) return response;
    const events = (await eventsOf(response))
      ?.pipeThrough(new TextDecoderStream())
      .pipeThrough(withEndOfEvent())
      .pipeThrough(new EventSourceParserStream())
      .pipeThrough(evenedEvents())
      .pipeThrough(new TextEncoderStream());
    return new Response(events, { headers: { 'content-type': 'text/event-stream' } });
  };
}

export function compatibleProvider(baseURL: string, http: Http) {
  // OpenAI's newer models refuse the older name, which is the only one that many other services know.
  const isOpenAi = URL.parse(baseURL)?.host === 'api.openai.com';
  return createOpenAICompatible({
    name: 'compatible',
    baseURL,
    fetch: chatCompletionsFetch(http),
    includeUsage: true,
    supportsStructuredOutputs: true,
    transformRequestBody: isOpenAi
      ? ({ max_tokens, ...body }) => ({ ...body, max_completion_tokens: max_tokens })
      : undefined,
  });
}
