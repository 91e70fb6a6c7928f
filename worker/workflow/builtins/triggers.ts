import { z } from 'zod';
import { describeMisreadZone } from '../../../plugins/_sdk/values/zones.ts';
import { parseDuration } from '../duration.ts';
import { checkJsonSchema } from '../json-schema.ts';
import { limits } from '../limits.ts';
import { chatTrigger } from './chat.ts';
import { defineBuiltin, durationField } from './define.ts';
import { emailTrigger } from './email.ts';
import { formTrigger } from './form.ts';
import { HEADER_NAME } from './respond.ts';

// A trigger's settings are read before there is a run, so none of them is a template.
const literal = { templates: 'none' } as const;

export const manualTrigger = defineBuiltin({
  type: 'trigger/manual',
  label: 'Manual',
  description: 'Starts from the editor, the API or another workflow',
  keywords: ['start', 'button', 'by hand'],
  input: z.object({}),
  output: z.unknown().meta({ description: "The run's input" }),
});

/** The choices of `auth` that need no plugin. The catalogue adds each plugin's schemes, and their settings. */
export const PLAIN_AUTH = { 'api-key': 'Runnel API key', none: 'None: anyone with the address' };

const isOrigin = (text: unknown) => text === '*' || (typeof text === 'string' && URL.parse(text)?.origin === text);

export const webhookTrigger = defineBuiltin({
  type: 'trigger/webhook',
  label: 'Webhook',
  description: 'Starts when a request arrives at its address',
  keywords: ['endpoint', 'incoming request', 'receive', 'listen', 'hook'],
  input: z.object({
    auth: z
      .string()
      .default('api-key')
      .meta({ title: 'Authentication', description: 'How a sender proves who it is', ...literal }),
    respond: z
      .enum(['ack', 'result', 'node'])
      .default('ack')
      .meta({
        title: 'Respond with',
        labels: { ack: "The run's id, at once", result: "The run's output", node: 'A Respond step' },
        ...literal,
      }),
    wait: durationField('Wait for up to', "After this, the sender gets 202 and the run's id")
      .default('30s')
      .meta({ showWhen: { respond: ['result', 'node'] }, ...literal }),
    schema: z
      .record(z.string(), z.unknown())
      .optional()
      .meta({
        title: 'Body schema',
        description: 'A body that does not match is refused, and the sender is told which fields are wrong',
        widget: 'schema',
        group: 'Payload',
        ...literal,
      }),
    idHeader: z
      .string()
      .regex(HEADER_NAME)
      .optional()
      .meta({
        title: 'Delivery id header',
        description: 'Requests with the same value here start one run. Idempotency-Key always works',
        examples: ['X-Shopify-Event-Id'],
        group: 'Senders',
        ...literal,
      }),
    cors: z
      .array(z.string())
      .optional()
      .meta({
        title: 'Allowed origins',
        description: 'Sites whose pages may call this address from a browser, or * for any',
        examples: [['https://example.com']],
        widget: 'list',
        group: 'Senders',
        ...literal,
      }),
  }),
  output: z.object({
    method: z.string(),
    path: z.string().meta({ description: "What follows the webhook's address, such as /orders/7" }),
    headers: z.record(z.string(), z.string()),
    query: z.record(z.string(), z.unknown()),
    body: z.unknown(),
  }),
  connection: { types: ['webhook-secret'], required: false },
  *check({ wait, cors, schema }) {
    if (typeof wait === 'string' && (parseDuration(wait) ?? 0) > limits.waitSeconds * 1000) {
      yield { field: 'wait', message: `A sender can be kept waiting for ${limits.waitSeconds}s at most` };
    }
    for (const origin of Array.isArray(cors) ? cors : []) {
      if (isOrigin(origin)) continue;
      const message = `${JSON.stringify(origin)} is not an origin. Write one like https://example.com, with no path`;
      yield { field: 'cors', message };
    }
    for (const message of checkJsonSchema(schema ?? {})) yield { field: 'schema', message };
  },
});

export const scheduleTrigger = defineBuiltin({
  type: 'trigger/schedule',
  label: 'Schedule',
  description: 'Starts at the times that a cron expression names',
  keywords: ['cron', 'timer', 'interval', 'every', 'hourly', 'daily', 'weekly', 'monthly', 'recurring'],
  input: z.object({
    cron: z
      .string()
      .min(1)
      .meta({
        title: 'Cron',
        description: 'Minute, hour, day of month, month, day of week',
        widget: 'cron',
        examples: ['0 9 * * 1-5'],
        ...literal,
      }),
    timezone: z
      .string()
      .default('UTC')
      .meta({ title: 'Time zone', widget: 'timezone', ...literal }),
    missed: z
      .enum(['catch-up', 'skip'])
      .default('catch-up')
      .meta({
        title: 'After downtime',
        labels: { 'catch-up': 'Catch up once', skip: 'Skip what was missed' },
        ...literal,
      }),
    overlap: z
      .enum(['allow', 'skip'])
      .default('allow')
      .meta({
        title: 'While the last run is going',
        labels: { allow: 'Start another', skip: 'Skip this time' },
        ...literal,
      }),
  }),
  output: z.object({ scheduledAt: z.iso.datetime() }),
  *check({ timezone }) {
    const message = describeMisreadZone(timezone);
    if (message) yield { field: 'timezone', severity: 'warning', message };
  },
});

export const TOPIC_NAME = /^[\w.:-]{1,100}$/;
export const TOPIC_HINT = "A topic's name has up to 100 letters, digits and the signs . : _ -";

export const topicTrigger = defineBuiltin({
  type: 'trigger/topic',
  label: 'Topic',
  description: 'Starts for each message that is published to a topic',
  keywords: ['queue', 'subscribe', 'event', 'pubsub'],
  input: z.object({
    topic: z
      .string()
      .regex(TOPIC_NAME, TOPIC_HINT)
      .meta({ title: 'Topic', examples: ['orders.paid'], ...literal }),
  }),
  output: z.object({ id: z.string(), payload: z.unknown() }),
});

export const triggers = [
  manualTrigger,
  webhookTrigger,
  scheduleTrigger,
  topicTrigger,
  formTrigger,
  emailTrigger,
  chatTrigger,
];
