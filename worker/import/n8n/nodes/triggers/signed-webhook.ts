import type { Stream } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { type Code, type Fields, js, type Value } from '../../syntax/code.ts';

interface Sender {
  service: string;
  /** What to subscribe to, in the service's words. */
  events: string;
  signature: Fields;
  /** The header that is the same when a delivery is repeated. */
  idHeader?: string;
  gives?(body: Code): Value;
}

/** For a trigger that registered a webhook with its service. Here its owner does that, once. */
export function drawSignedWebhook(node: NodeContext, { service, events, signature, idHeader, gives }: Sender): Stream {
  node.note(
    'setup',
    `Add a webhook in ${service} for ${events}, with this trigger's address. Put its secret in the trigger's connection`,
  );
  return drawTrigger(node, {
    type: 'trigger/webhook',
    connection: node.connection(['webhook-secret'], {
      ...node.source,
      credentials: { [`${service.toLowerCase()}Webhook`]: undefined },
    }),
    config: { auth: 'hmac', signatureEncoding: 'base64', ...signature, idHeader },
    gives: (payload) => ({ json: gives ? gives(js`${payload}.body`) : js`${payload}.body` }),
  });
}
