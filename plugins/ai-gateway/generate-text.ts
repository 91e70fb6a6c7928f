import { ActionError, defineAction, field, maybe, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { modelChoices, modelId } from './models.ts';
import { hasFields, structuredOutput } from './structured.ts';

const completion = z.object({
  model: maybe(z.string()),
  choices: z.array(
    z.object({
      message: z.object({ content: maybe(z.string()), refusal: maybe(z.string()) }),
      finish_reason: maybe(z.string()),
    }),
  ),
  usage: maybe(z.object({ prompt_tokens: maybe(z.number()), completion_tokens: maybe(z.number()) })),
});

function textOf(choice: z.output<typeof completion>['choices'][number] | undefined, mustBeWhole: boolean): string {
  const { content, refusal } = choice?.message ?? {};
  if (choice?.finish_reason === 'length' && (mustBeWhole || !content))
    throw new ActionError('The model ran out of tokens before it finished. Raise "maxTokens"');
  if (content) return content;
  if (refusal || choice?.finish_reason === 'content_filter')
    throw new ActionError(`The model refused: ${refusal || 'its content filter stopped the answer'}`);
  throw new ActionError('The model gave an empty answer', { retry: true });
}

export const generateText = defineAction({
  slug: 'generate-text',
  label: 'Generate text',
  description: 'Asks a language model for text, or for an object that follows a schema',
  connection,
  timeoutMs: 5 * 60_000,
  input: z.object({
    prompt: field.multiline('Prompt', { example: 'Write a greeting for a new customer' }).min(1),
    model: field.remoteSelect('Model').trim().min(1).default('meta/llama-4-scout'),
    system: field.multiline('Instructions', { description: 'The system prompt' }).optional(),
    schema: field
      .schema('Answer as an object', { description: 'With fields here, the output has "object"' })
      .optional(),
    temperature: field.number('Temperature', { group: 'More' }).min(0).max(2).optional(),
    maxTokens: field.number('Most tokens', { group: 'More' }).int().min(1).optional(),
  }),
  output: z.object({
    text: z.string(),
    object: z.unknown().optional().describe('The answer, checked against the schema'),
    model: z.string(),
    finishReason: z.string().nullable(),
    usage: z.object({ inputTokens: z.number().nullable(), outputTokens: z.number().nullable() }),
  }),
  options: { model: modelChoices('language') },

  async run({ prompt, model, system, schema, temperature, maxTokens }, { http, connection, limits }) {
    const structured = hasFields(schema) ? structuredOutput(schema, limits.valueDepth) : undefined;
    // OpenAI's newer models refuse the older name, which is the only one that many other services know.
    const isOpenAi = URL.parse(connection.baseUrl)?.host === 'api.openai.com';
    const json = {
      model: modelId(model, connection),
      messages: [...(system ? [{ role: 'system', content: system }] : []), { role: 'user', content: prompt }],
      temperature,
      [isOpenAi ? 'max_completion_tokens' : 'max_tokens']: maxTokens,
      response_format: structured?.responseFormat,
    };
    const { choices, usage, model: used } = await http.json({ url: 'chat/completions', json }, completion);
    const text = textOf(choices[0], structured !== undefined);
    return {
      text,
      ...(structured && { object: structured.read(text) }),
      model: used ?? model,
      finishReason: choices[0]?.finish_reason ?? null,
      usage: { inputTokens: usage?.prompt_tokens ?? null, outputTokens: usage?.completion_tokens ?? null },
    };
  },
});
