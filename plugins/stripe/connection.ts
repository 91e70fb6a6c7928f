import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

/** Without it, each account's own default version would decide what the fields are called. */
const API_VERSION = '2026-12-16.endive';

export const connection = defineConnection({
  type: 'stripe',
  label: 'Stripe',
  fields: serviceFields('https://api.stripe.com/v1', 'Secret key', {
    description: 'A restricted key needs write access to customers and invoices',
    example: 'sk_…',
  }),
  authorize(values, request) {
    bearer(values, request);
    request.headers.set('stripe-version', API_VERSION);
  },
  errorMessage: (body) => textAt(body, 'error.message'),
  retryDelay({ status, headers }) {
    const advice = headers.get('stripe-should-retry');
    // Stripe stores a 500 under the idempotency key, and would only give it again.
    if (advice === 'false') return false;
    // A 409 means that an earlier attempt with the same key is still being handled.
    return advice === 'true' || status === 409 ? 0 : undefined;
  },
  test: ({ http }) => http.json({ url: 'customers', query: { limit: 1 } }, z.object({})),
});
