import { ActionError, bearer, defineConnection, field, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'resend',
  label: 'Resend',
  fields: serviceFields('https://api.resend.com', 'API key', { example: 're_…' }).extend({
    from: field
      .text('Sender', { description: 'For steps that name none', example: 'Shop <shop@example.com>' })
      .optional(),
  }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'message'),
  // An earlier attempt of the same step is still being handled.
  retryDelay: ({ body }) => (textAt(body, 'name') === 'concurrent_idempotent_requests' ? 1000 : undefined),

  async test({ http }) {
    // A key that may only send is refused here by its own name, which shows that it is valid.
    const answer = await http.json(
      { url: 'domains', accept: (status) => status === 401 },
      z.object({ name: z.string().optional(), message: z.string().optional(), data: z.array(z.unknown()).optional() }),
    );
    if (!answer.data && answer.name !== 'restricted_api_key')
      throw new ActionError(`Resend refused the key: ${answer.message ?? 'no reason given'}`, { status: 401 });
  },
});
