import { type ConnectionContext, serviceFields, z } from '../_sdk/index.ts';
import { authorizeWithKey, listModels } from './compatible-connections.ts';
import { errorMessage } from './errors.ts';
import { modelFetch, PLACEHOLDER_KEY } from './fetch.ts';
import type { ModelConnection, ModelService } from './provider.ts';

// The connections whose vendors have a protocol of their own, which is what carries their signed reasoning.

type Context = ConnectionContext<ModelService>;

const settingsOf = ({ http, connection }: Context) => ({
  baseURL: connection.baseUrl,
  apiKey: PLACEHOLDER_KEY,
  fetch: modelFetch(http),
});

const openAiProvider = async (context: Context) => (await import('@ai-sdk/openai')).createOpenAI(settingsOf(context));

export const openAi: ModelConnection = {
  type: 'openai',
  label: 'OpenAI',
  description: "OpenAI's models, through its Responses API",
  fields: serviceFields('https://api.openai.com/v1', 'API key'),
  authorize: authorizeWithKey,
  errorMessage,
  test: ({ http }) => http.json({ url: 'models' }, z.object({})),
  models: {
    language: async (id, context) => (await openAiProvider(context)).responses(id),
    embedding: async (id, context) => (await openAiProvider(context)).embedding(id),
    image: async (id, context) => (await openAiProvider(context)).image(id),
    transcription: async (id, context) => (await openAiProvider(context)).transcription(id),
  },
  listModels,
};

async function listAnthropicModels({ http }: Context): Promise<string[]> {
  const request = { url: 'models', query: { limit: 1000 }, headers: { 'anthropic-version': '2023-06-01' } };
  const { data } = await http.json(request, z.object({ data: z.array(z.object({ id: z.string() })) }));
  return data.map(({ id }) => id);
}

export const anthropic: ModelConnection = {
  type: 'anthropic',
  label: 'Anthropic',
  description: "Anthropic's Claude models",
  fields: serviceFields('https://api.anthropic.com/v1', 'API key'),
  authorize: ({ apiKey = '' }, { headers }) => headers.set('x-api-key', apiKey),
  errorMessage,
  test: listAnthropicModels,
  models: {
    language: async (id, context) => (await import('@ai-sdk/anthropic')).createAnthropic(settingsOf(context))(id),
  },
  listModels: listAnthropicModels,
};

const googleProvider = async (context: Context) => (await import('@ai-sdk/google')).createGoogle(settingsOf(context));

const listGoogleModels: ModelConnection['listModels'] = async ({ http }, kind) => {
  const model = z.object({ name: z.string(), supportedGenerationMethods: z.array(z.string()).default([]) });
  const { models } = await http.json(
    { url: 'models', query: { pageSize: 1000 } },
    z.object({ models: z.array(model) }),
  );
  const method = kind === 'embedding' ? 'embedContent' : 'generateContent';
  return models
    .filter(({ supportedGenerationMethods }) => supportedGenerationMethods.includes(method))
    .map(({ name }) => name.replace(/^models\//, ''));
};

export const gemini: ModelConnection = {
  type: 'gemini',
  label: 'Google Gemini',
  description: "Google's Gemini models, with a key from Google AI Studio",
  fields: serviceFields('https://generativelanguage.googleapis.com/v1beta', 'API key'),
  authorize: ({ apiKey = '' }, { headers }) => headers.set('x-goog-api-key', apiKey),
  errorMessage,
  test: (context) => listGoogleModels(context, 'language'),
  models: {
    language: async (id, context) => (await googleProvider(context)).chat(id),
    embedding: async (id, context) => (await googleProvider(context)).embedding(id),
    image: async (id, context) => (await googleProvider(context)).image(id),
  },
  listModels: listGoogleModels,
};

async function openRouterProvider(context: Context) {
  const { createOpenRouter } = await import('@openrouter/ai-sdk-provider');
  return createOpenRouter(settingsOf(context));
}

export const openRouter: ModelConnection = {
  type: 'openrouter',
  label: 'OpenRouter',
  description: "Many vendors' models behind one key",
  fields: serviceFields('https://openrouter.ai/api/v1', 'API key'),
  authorize: authorizeWithKey,
  errorMessage,
  // OpenRouter lists its models without asking for a key.
  test: ({ http }) => http.json({ url: 'key' }, z.object({})),
  models: {
    language: async (id, context) =>
      (await openRouterProvider(context)).chat(id, { structuredOutputs: { strict: false } }),
    embedding: async (id, context) => (await openRouterProvider(context)).textEmbeddingModel(id),
    image: async (id, context) => (await openRouterProvider(context)).imageModel(id),
  },
  async listModels({ http }, kind) {
    const url = kind === 'embedding' ? 'embeddings/models' : 'models';
    const query = kind === 'image' ? { output_modalities: 'image' } : {};
    const { data } = await http.json({ url, query }, z.object({ data: z.array(z.object({ id: z.string() })) }));
    return data.map(({ id }) => id);
  },
};
