import { bearer, type ConnectionContext, field, path, serviceFields, z } from '../_sdk/index.ts';
import { errorMessage } from './errors.ts';
import { modelFetch, PLACEHOLDER_KEY } from './fetch.ts';
import type { ModelConnection, ModelService } from './provider.ts';

// The connections that speak Chat Completions.

type Context = ConnectionContext<ModelService>;

const VERCEL = 'https://ai-gateway.vercel.sh';
const isVercel = ({ baseUrl }: ModelService) => URL.parse(baseUrl)?.origin === VERCEL;

/** Vercel's gateway wants `vendor/model`. Any other service is given the name as it was written. */
export function modelId(model: string, connection: ModelService): string {
  if (model.includes('/') || !isVercel(connection)) return model;
  return `${model.startsWith('claude-') ? 'anthropic' : 'openai'}/${model}`;
}

async function providerAt(baseUrl: string, { http }: Context) {
  const { compatibleProvider } = await import('./chat-completions.ts');
  return compatibleProvider(baseUrl, http);
}

const textModels = (baseUrlOf: (connection: ModelService) => string): ModelConnection['models'] => ({
  language: async (id, context) =>
    (await providerAt(baseUrlOf(context.connection), context)).chatModel(modelId(id, context.connection)),
  embedding: async (id, context) =>
    (await providerAt(baseUrlOf(context.connection), context)).embeddingModel(modelId(id, context.connection)),
});

const modelList = z.object({ data: z.array(z.object({ id: z.string(), type: z.string().nullish() })) });

export const listModels: ModelConnection['listModels'] = async ({ http, connection }, kind) => {
  const { data } = await http.json({ url: 'models' }, modelList);
  // Other services have no `type`, or words of their own for it.
  return (isVercel(connection) ? data.filter(({ type }) => type === kind) : data).map(({ id }) => id);
};

export function authorizeWithKey({ apiKey, baseUrl }: ModelService, request: { headers: Headers }): void {
  if (apiKey) bearer({ apiKey, baseUrl }, request);
}

export const aiGateway: ModelConnection = {
  type: 'ai-gateway',
  label: 'AI Gateway',
  description: "Vercel's AI Gateway, or any OpenAI-compatible service at another base URL",
  fields: serviceFields(`${VERCEL}/v1`, 'API key', {
    description: 'For a server that needs none, write no-key-needed',
  }),
  authorize: authorizeWithKey,
  errorMessage,
  // Vercel lists its models without asking for a key.
  test: ({ http, connection }) => http.json({ url: isVercel(connection) ? 'credits' : 'models' }, z.object({})),
  models: textModels(({ baseUrl }) => baseUrl),
  listModels,
};

export const openAiCompatible: ModelConnection = {
  type: 'openai-compatible',
  label: 'OpenAI-compatible',
  description: 'Any service that speaks Chat Completions, such as Ollama, vLLM, Groq, Mistral or DeepSeek',
  fields: z.object({
    baseUrl: z.url({ protocol: /^https?$/ }).meta({
      title: 'Base URL',
      description: 'What comes before /chat/completions. The key is sent to this origin alone',
      examples: ['https://api.example.com/v1'],
    }),
    apiKey: serviceFields('', 'API key', {
      description: 'Leave it empty if the server needs none',
    }).shape.apiKey.optional(),
  }),
  authorize: authorizeWithKey,
  errorMessage,
  test: ({ http }) => http.json({ url: 'models' }, z.object({})),
  models: {
    ...textModels(({ baseUrl }) => baseUrl),
    async transcription(id, { http, connection }) {
      const { createOpenAI } = await import('@ai-sdk/openai');
      const settings = { baseURL: connection.baseUrl, apiKey: PLACEHOLDER_KEY, fetch: modelFetch(http) };
      return createOpenAI(settings).transcription(id);
    },
  },
  listModels,
};

const accountPath = ({ accountId = '' }: ModelService) => path`accounts/${accountId}/ai`;

const listWorkersModels: ModelConnection['listModels'] = async ({ http, connection }, kind) => {
  const query = { task: kind === 'embedding' ? 'Text Embeddings' : 'Text Generation', per_page: 100 };
  const found = z.object({ result: z.array(z.object({ name: z.string() })) });
  const { result } = await http.json({ url: `${accountPath(connection)}/models/search`, query }, found);
  return result.map(({ name }) => name);
};

export const workersAi: ModelConnection = {
  type: 'workers-ai',
  label: 'Workers AI',
  description: "The models in a Cloudflare account, through Cloudflare's REST API",
  fields: serviceFields('https://api.cloudflare.com/client/v4', 'API token', {
    description: 'A token with the permission Workers AI',
  }).extend({ accountId: field.text('Account ID', { example: '0123456789abcdef0123456789abcdef' }).trim().min(1) }),
  authorize: authorizeWithKey,
  errorMessage,
  test: (context) => listWorkersModels(context, 'language'),
  models: textModels((connection) => `${connection.baseUrl.replace(/\/+$/, '')}/${accountPath(connection)}/v1`),
  listModels: listWorkersModels,
};
