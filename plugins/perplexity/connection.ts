import { bearer, defineConnection, serviceFields, textAt } from '../_sdk/index.ts';
import { complete, VENDOR_URL } from './complete.ts';

export const connection = defineConnection({
  type: 'perplexity',
  label: 'Perplexity',
  description: 'The test asks one short question, since the service has no call that only checks a key',
  fields: serviceFields(VENDOR_URL, 'API key', { example: 'pplx-…' }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error.message') ?? textAt(body, 'detail.0.msg') ?? textAt(body, 'detail'),
  test: (context) => complete(context, { model: 'fast', prompt: 'Answer with the word OK' }),
});
