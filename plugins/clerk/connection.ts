import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'clerk',
  label: 'Clerk',
  fields: serviceFields('https://api.clerk.com/v1', 'Secret key', { example: 'sk_live_…' }),
  authorize(values, request) {
    bearer(values, request);
    request.headers.set('clerk-api-version', '2026-05-12');
  },
  errorMessage: (body) => textAt(body, 'errors.0.long_message') ?? textAt(body, 'errors.0.message'),
  test: ({ http }) => http.json({ url: 'users', query: { limit: 1 } }, z.unknown()),
});
