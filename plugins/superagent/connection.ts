import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'superagent',
  label: 'Superagent',
  description: 'The test classifies one word, since the service has no call that only checks a key',
  fields: serviceFields('https://app.superagent.sh/api', 'API key'),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error.message') ?? textAt(body, 'error') ?? textAt(body, 'message'),
  test: ({ http }) => http.json({ url: 'guard', json: { text: 'Hello' } }, z.object({})),
});
