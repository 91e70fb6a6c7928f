import { callingModel, connectionsWith, modelChoices, openModel } from '../_models/index.ts';
import { ActionError, defineAction, field, z } from '../_sdk/index.ts';
import { modelField } from './fields.ts';

const MOST_TEXTS = 256;
const text = z.string().min(1);

export const embed = defineAction({
  slug: 'embed',
  label: 'Embed text',
  description: 'Turns a text, or each of a list of texts, into a vector',
  keywords: ['embedding', 'vector', 'similarity', 'rag', 'semantic search'],
  connection: connectionsWith('embedding'),
  needsConnection: true,
  timeoutMs: 5 * 60_000,
  input: z.object({
    model: modelField,
    text: z
      .union([text, z.array(text).max(MOST_TEXTS)])
      .meta({ title: 'Text', description: `One text, or a list of up to ${MOST_TEXTS}`, widget: 'multiline' }),
    dimensions: field.number('Dimensions', { description: "By default the model's own" }).int().min(1).optional(),
  }),
  output: z.object({
    embedding: z.array(z.number()).nullable().describe('The vector of the first text'),
    embeddings: z.array(z.array(z.number())),
    usage: z.object({ inputTokens: z.number().nullable() }),
  }),
  options: { model: modelChoices('embedding') },

  async run({ model, text, dimensions }, context) {
    const values = [text].flat();
    if (values.length === 0) return { embedding: null, embeddings: [], usage: { inputTokens: 0 } };
    const { embedMany } = await import('ai');
    const providerOptions = {
      openai: { dimensions },
      compatible: { dimensions },
      google: { outputDimensionality: dimensions },
    };
    const { embeddings, usage } = await callingModel(context.signal, async () =>
      embedMany({
        model: await openModel(context, 'embedding', model),
        values,
        providerOptions,
        maxRetries: 0,
        maxParallelCalls: 4,
        abortSignal: context.signal,
      }),
    );
    const wanted = dimensions ?? embeddings[0]?.length;
    if (embeddings.length !== values.length || !wanted)
      throw new ActionError(`The model gave no vector for some of the ${values.length} texts`, { retry: true });
    const odd = embeddings.find(({ length }) => length !== wanted);
    if (odd)
      throw new ActionError(`The model gave a vector of ${odd.length} dimensions, where ${wanted} were expected`);
    const inputTokens = Number.isFinite(usage.tokens) ? usage.tokens : null;
    return { embedding: embeddings[0] ?? null, embeddings, usage: { inputTokens } };
  },
});
