import { defineConnection, definePlugin, z } from '../_sdk/index.ts';
import { hmac } from './hmac.ts';
import { jwt } from './jwt.ts';
import { signatureSchemes } from './signatures.ts';
import { token } from './token.ts';

const MOST_SECRETS = 10;

// A secret may hold a comma, so text is split at line ends alone.
const splitLines = (value: unknown) => (typeof value === 'string' ? value.trim().split(/\s*\n\s*/) : value);

const webhookSecret = defineConnection({
  type: 'webhook-secret',
  label: 'Webhook secret',
  description: "What a webhook's sender signs its requests with",
  fields: z.object({
    secrets: z.preprocess(splitLines, z.array(z.string().trim().min(1)).min(1).max(MOST_SECRETS)).meta({
      title: 'Secrets',
      description: 'Any one of them is accepted. To rotate, keep the old one until the sender has the new one',
      widget: 'list',
      secret: true,
    }),
  }),
});

export default definePlugin({
  name: 'webhooks',
  label: 'Webhooks',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M12 3 5 6v6c0 4 3 7 7 9 4-2 7-5 7-9V6z"/><path d="m9 12 2 2 4-4"/></svg>',
  connections: [webhookSecret],
  webhookSchemes: [...signatureSchemes, hmac, token, jwt],
});
