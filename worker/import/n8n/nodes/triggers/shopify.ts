import { defineConverter } from '../../steps/converter.ts';
import { drawSignedWebhook } from './signed-webhook.ts';

export default defineConverter({
  kinds: ['shopifyTrigger'],
  isTrigger: true,
  convert(node) {
    node.parameters.ignore('authentication');
    return drawSignedWebhook(node, {
      service: 'Shopify',
      events: `the topic "${node.parameters.text('topic')}", as JSON`,
      signature: { signatureHeader: 'X-Shopify-Hmac-Sha256' },
      idHeader: 'X-Shopify-Webhook-Id',
    });
  },
});
