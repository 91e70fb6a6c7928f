import { ActionError, bearer, defineConnection, field, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'resend',
  label: 'Resend',
  fields: serviceFields('https://api.resend.com', 'API key', { example: 're_…' }).extend({
    from: field
      .text('Sender', {
        description: 'For steps that name none',
        keepsSecrets: true,
        example: 'Shop <shop@example.com>',
      })
      .optional(),
  }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'message'),
  // An earlier attempt of the same step is still being handled.
  retryDelay: ({ body }) => (textAt(body, 'name') === 'concurrent_idempotent_requests' ? 1000 : undefined),

  async test({ http }) {
    let isRefused = false;
    const accept = (status: number) => {
      isRefused = status === 401;
      return isRefused;
    };
    const answer = await http.json({ url: 'domains', accept }, z.unknown());
    // A key that may only send is refused with an error of its own, which shows that it is valid.
    if (isRefused && textAt(answer, 'name') !== 'restricted_api_key')
      throw new ActionError(`Resend refused the key: ${textAt(answer, 'message') ?? 'no reason given'}`, {
        status: 401,
      });
  },
});
