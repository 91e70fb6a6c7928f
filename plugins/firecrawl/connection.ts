import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'firecrawl',
  label: 'Firecrawl',
  fields: serviceFields('https://api.firecrawl.dev/v2', 'API key', { example: 'fc-…' }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error'),
  test: ({ http }) => http.json({ url: 'team/credit-usage' }, z.object({})),
});
