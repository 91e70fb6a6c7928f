import { bearer, defineConnection, type Service, serviceFields, textAt, z } from '../_sdk/index.ts';

const VERCEL = 'https://ai-gateway.vercel.sh';

export const isVercel = ({ baseUrl }: Service) => URL.parse(baseUrl)?.origin === VERCEL;

export const connection = defineConnection({
  type: 'ai-gateway',
  label: 'AI Gateway',
  description: "Vercel's AI Gateway, or any OpenAI-compatible service at another base URL",
  fields: serviceFields(`${VERCEL}/v1`, 'API key', {
    description: 'For a server that needs none, write no-key-needed',
  }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error.message') ?? textAt(body, 'error') ?? textAt(body, 'message'),
  // Vercel lists its models without asking for a key.
  test: ({ http, connection }) => http.json({ url: isVercel(connection) ? 'credits' : 'models' }, z.object({})),
});
