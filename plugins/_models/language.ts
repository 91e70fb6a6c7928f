import {
  defaultSettingsMiddleware,
  generateText,
  InvalidToolInputError,
  jsonSchema,
  type StepResult,
  streamText,
  type ToolSet,
  wrapLanguageModel,
} from 'ai';
import { ActionError } from '../_sdk/index.ts';
import { callingModel, ownErrorIn, reportedError } from './errors.ts';
import { type ModelContext, openModel } from './provider.ts';
import type { ModelReply, ModelRequest } from './reply.ts';

// Everything here needs the `ai` SDK, so this module is only ever imported on demand.

const PROVIDER_OPTIONS = {
  // Strict mode refuses optional fields. Without a copy at OpenAI, reasoning travels in the messages, encrypted.
  openai: { store: false, strictJsonSchema: false },
  compatible: { strictJsonSchema: false },
};

async function optionsFor(context: ModelContext, request: ModelRequest) {
  const { instructions, messages, tools = [], schema, temperature, maxTokens, reasoning } = request;
  const model = await openModel(context, 'language', request.model);
  // Set beneath the SDK's `output`, which would throw away an answer that it cannot parse.
  const asJson = defaultSettingsMiddleware({ settings: { responseFormat: { type: 'json', schema } } });
  // The tools have no `execute`, so the SDK makes one request and hands the calls back.
  const toolSet: ToolSet = Object.fromEntries(
    tools.map(({ name, description, input }) => [name, { description, inputSchema: jsonSchema(input) }]),
  );
  return {
    model: schema ? wrapLanguageModel({ model, middleware: asJson }) : model,
    instructions: instructions || undefined,
    messages,
    tools: tools.length > 0 ? toolSet : undefined,
    temperature,
    maxOutputTokens: maxTokens,
    reasoning,
    providerOptions: PROVIDER_OPTIONS,
    // The engine retries, durably and under the step's own policy.
    maxRetries: 0,
    abortSignal: context.signal,
    // The SDK would download a file's URL with the global `fetch`, past the guard.
    experimental_download: async (files: unknown[]) => files.map(() => null),
  };
}

function endingOf({ finishReason, rawFinishReason }: StepResult<ToolSet>, isStreamed: boolean): ModelReply['ending'] {
  if (finishReason === 'length') return 'out-of-tokens';
  if (finishReason === 'content-filter') return 'refused';
  if (finishReason === 'stop' || finishReason === 'tool-calls') return 'whole';
  // A whole body with no reason in it is a whole answer. A stream with none was cut short.
  const isWhole = rawFinishReason ? /^(eos|eos_token|end_turn|complete)$/i.test(rawFinishReason) : !isStreamed;
  return finishReason === 'other' && isWhole ? 'whole' : 'broken-off';
}

function toReply(step: StepResult<ToolSet>, isStreamed: boolean): ModelReply {
  // For a call that it cannot read, the SDK adds a result of its own, which is left out here.
  const content = step.response.messages.find(({ role }) => role === 'assistant')?.content ?? [];
  const unreadable = step.toolCalls.filter((call) => call.invalid && InvalidToolInputError.isInstance(call.error));
  return {
    text: step.text,
    content: content as ModelReply['content'],
    unreadableCalls: unreadable.map(({ toolCallId }) => toolCallId),
    ending: endingOf(step, isStreamed),
    finishReason: step.rawFinishReason || null,
    model: step.response.modelId,
    usage: { inputTokens: step.usage.inputTokens ?? null, outputTokens: step.usage.outputTokens ?? null },
  };
}

export function generate(context: ModelContext, request: ModelRequest): Promise<ModelReply> {
  return callingModel(context.signal, async () => {
    const { finalStep } = await generateText(await optionsFor(context, request));
    return toReply(finalStep, false);
  });
}

/** What the SDK reports when a stream only ends too soon, or holds an event that it cannot read. */
const BROKEN_STREAM = /^AI_(InvalidResponseData|JSONParse|TypeValidation|NoOutputGenerated)Error$/;

function isBreak(error: unknown): boolean {
  const own = ownErrorIn(error);
  if (own) return own instanceof ActionError && own.message.startsWith('The answer broke off');
  return error instanceof Error && BROKEN_STREAM.test(error.name);
}

/** Yields the text as it comes. A stream that breaks gives a reply that says so. */
export async function* stream(context: ModelContext, request: ModelRequest): AsyncGenerator<string, ModelReply> {
  const options = await callingModel(context.signal, () => optionsFor(context, request));
  const result = streamText({ ...options, onError() {} });
  let text = '';
  try {
    for await (const part of result.stream) {
      if (part.type === 'error') throw part.error;
      if (part.type !== 'text-delta') continue;
      text += part.text;
      yield part.text;
    }
    context.signal.throwIfAborted();
    return toReply(await result.finalStep, true);
  } catch (error) {
    context.signal.throwIfAborted();
    if (!isBreak(error)) throw ownErrorIn(error) ?? reportedError(error);
    const usage = { inputTokens: null, outputTokens: null };
    return {
      text,
      content: [],
      unreadableCalls: [],
      ending: 'broken-off',
      finishReason: null,
      model: request.model,
      usage,
    };
  }
}
