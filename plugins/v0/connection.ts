import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'v0',
  label: 'v0',
  fields: serviceFields('https://api.v0.dev/v1', 'API key'),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error.message') ?? textAt(body, 'message'),
  test: ({ http }) => http.json({ url: 'user' }, z.object({})),
});
