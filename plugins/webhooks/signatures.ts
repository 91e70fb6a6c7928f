import { Buffer } from 'node:buffer';
import { defineWebhookScheme } from '../_sdk/index.ts';
import { requireFresh, requireHeader, requireSignature, valuesAfter } from './checks.ts';

const signed = { needsSecret: true, signsBody: true };

const github = defineWebhookScheme({
  name: 'github',
  label: 'GitHub signature',
  ...signed,
  verify: (request) =>
    requireSignature(request, valuesAfter('sha256=', [requireHeader(request, 'X-Hub-Signature-256')])),
  deliveryId: ({ headers }) => headers.get('x-github-delivery'),
  handshake: ({ headers }) => (headers.get('x-github-event') === 'ping' ? { ok: true } : undefined),
});

const stripe = defineWebhookScheme({
  name: 'stripe',
  label: 'Stripe signature',
  ...signed,
  verify(request) {
    const items = requireHeader(request, 'Stripe-Signature').split(',');
    const [timestamp] = valuesAfter('t=', items);
    requireSignature(request, valuesAfter('v1=', items), { prefix: `${timestamp}.` });
    requireFresh(request, Number(timestamp));
  },
  deliveryId: ({ field }) => field('id'),
});

const slack = defineWebhookScheme({
  name: 'slack',
  label: 'Slack signature',
  ...signed,
  verify(request) {
    const signatures = valuesAfter('v0=', [requireHeader(request, 'X-Slack-Signature')]);
    const timestamp = requireHeader(request, 'X-Slack-Request-Timestamp');
    requireSignature(request, signatures, { prefix: `v0:${timestamp}:` });
    requireFresh(request, Number(timestamp));
  },
  deliveryId: ({ field }) => field('event_id'),
  handshake({ field }) {
    if (field('type') === 'url_verification') return { challenge: field('challenge') };
    return field('ssl_check') ? { ok: true } : undefined;
  },
});

const linear = defineWebhookScheme({
  name: 'linear',
  label: 'Linear signature',
  ...signed,
  needsStatus200: true,
  verify(request) {
    requireSignature(request, [requireHeader(request, 'Linear-Signature')]);
    requireFresh(request, Number(request.field('webhookTimestamp')) / 1000);
  },
  deliveryId: ({ headers }) => headers.get('linear-delivery'),
});

const vercel = defineWebhookScheme({
  name: 'vercel',
  label: 'Vercel signature',
  ...signed,
  // The body's `createdAt` is the event's time and not the attempt's, so checking it would refuse retries.
  verify: (request) => requireSignature(request, [requireHeader(request, 'X-Vercel-Signature')], { algorithm: 'sha1' }),
  deliveryId: ({ field }) => field('id'),
});

const sentry = defineWebhookScheme({
  name: 'sentry',
  label: 'Sentry signature',
  ...signed,
  // Sentry-Hook-Timestamp is outside the signature, so it proves nothing.
  verify: (request) => requireSignature(request, [requireHeader(request, 'Sentry-Hook-Signature')]),
  deliveryId: ({ headers }) => headers.get('request-id'),
});

/** Svix, which Clerk and Resend send through, uses the same format under its own header names. */
const familyOf = (headers: Headers) => (headers.has('svix-id') && !headers.has('webhook-id') ? 'svix' : 'webhook');

const standardWebhooks = defineWebhookScheme({
  name: 'standard-webhooks',
  label: 'Standard Webhooks (Svix, Clerk, Resend)',
  ...signed,
  verify(request) {
    const header = (name: string) => requireHeader(request, `${familyOf(request.headers)}-${name}`);
    requireSignature(request, valuesAfter('v1,', header('signature').split(' ')), {
      prefix: `${header('id')}.${header('timestamp')}.`,
      encoding: 'base64',
      keyOf: (secret) => Buffer.from(secret.replace(/^(v1,)?whsec_/, ''), 'base64'),
    });
    requireFresh(request, Number(header('timestamp')));
  },
  deliveryId: ({ headers }) => headers.get(`${familyOf(headers)}-id`),
});

export const signatureSchemes = [github, stripe, slack, linear, vercel, sentry, standardWebhooks];
