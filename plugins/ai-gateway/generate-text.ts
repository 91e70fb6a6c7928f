import {
  aiGateway,
  answerReader,
  askModel,
  hasFields,
  modelChoices,
  requireWhole,
  usageSchema,
} from '../_models/index.ts';
import { defineAction, field, z } from '../_sdk/index.ts';

export const generateText = defineAction({
  slug: 'generate-text',
  label: 'Generate text',
  description: 'Asks a language model for text, or for an object that follows a schema',
  connection: aiGateway,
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
    usage: usageSchema,
  }),
  options: { model: modelChoices('language') },

  async run({ prompt, system, schema: given, ...settings }, context) {
    const schema = hasFields(given) ? given : undefined;
    const read = schema && (await answerReader(schema, context.limits.valueDepth));
    const messages = [{ role: 'user' as const, content: prompt }];
    const reply = await askModel(context, { ...settings, instructions: system, messages, schema });
    const { text, model, finishReason, usage } = reply;
    // Workflows use "maxTokens" here to shorten plain text, and read `finishReason` to learn that it was.
    const isShortened = reply.ending === 'out-of-tokens' && !read && text !== '';
    if (!isShortened) requireWhole(reply);
    return { text, ...(read && { object: read(text) }), model, finishReason, usage };
  },
});
