import { defineWebhookScheme, field, WebhookRefusal, z } from '../_sdk/index.ts';
import { includesSecret, requireHeader } from './checks.ts';

export const headerField = field
  .text('Header', { description: 'The header that carries the token, with or without "Bearer" before it' })
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, "Write the header's name alone, such as X-Api-Token")
  .default('Authorization');

export const withoutBearer = (value: string) => value.replace(/^Bearer\s+/i, '');

export const token = defineWebhookScheme({
  name: 'token',
  label: 'Token in a header',
  needsSecret: true,
  signsBody: false,
  settings: z.object({ header: headerField }),
  credentialHeaders: ({ header }) => [header],
  verify(request) {
    const { header } = request.settings;
    const value = requireHeader(request, header);
    if (!includesSecret([value, withoutBearer(value)], request.secrets)) {
      throw new WebhookRefusal(`The token in the ${header} header is not one of this trigger's secrets`);
    }
  },
});
