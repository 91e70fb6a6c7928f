import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'perplexity',
  label: 'Perplexity',
  fields: serviceFields('https://api.perplexity.ai', 'API key', { example: 'pplx-…' }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error.message') ?? textAt(body, 'detail.0.msg') ?? textAt(body, 'detail'),
  // Listing background jobs needs a valid key and runs no model.
  test: ({ http }) => http.json({ url: 'async/chat/completions' }, z.object({})),
});
