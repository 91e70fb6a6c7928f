import { defineConverter } from '../../steps/converter.ts';
import { drawSignedWebhook } from './signed-webhook.ts';

export default defineConverter({
  kinds: ['wooCommerceTrigger'],
  isTrigger: true,
  convert: (node) =>
    drawSignedWebhook(node, {
      service: 'WooCommerce',
      events: `the topic "${node.parameters.text('event')}"`,
      signature: { signatureHeader: 'X-WC-Webhook-Signature' },
    }),
});
