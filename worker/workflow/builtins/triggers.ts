import { z } from 'zod';
import { defineBuiltin } from './define.ts';

// A trigger's settings are read before there is a run, so none of them is a template.
const literal = { templates: 'none' } as const;

export const manualTrigger = defineBuiltin({
  type: 'trigger/manual',
  label: 'Manual',
  description: 'Starts from the editor, the API or another workflow',
  input: z.object({}),
  output: z.unknown().meta({ description: "The run's input" }),
});

export const webhookTrigger = defineBuiltin({
  type: 'trigger/webhook',
  label: 'Webhook',
  description: 'Starts when a request arrives at its address',
  input: z.object({
    auth: z
      .enum(['api-key', 'none'])
      .default('api-key')
      .meta({
        title: 'Authentication',
        description: 'With "none", anyone who knows the address can start a run',
        ...literal,
      }),
    respond: z
      .enum(['ack', 'result'])
      .default('ack')
      .meta({ title: 'Respond with', description: '"ack" answers at once; "result" waits for the output', ...literal }),
  }),
  output: z.object({
    method: z.string(),
    headers: z.record(z.string(), z.string()),
    query: z.record(z.string(), z.unknown()),
    body: z.unknown(),
  }),
});

export const scheduleTrigger = defineBuiltin({
  type: 'trigger/schedule',
  label: 'Schedule',
  description: 'Starts at the times that a cron expression names',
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
  }),
  output: z.object({ scheduledAt: z.iso.datetime() }),
});

export const triggers = [manualTrigger, webhookTrigger, scheduleTrigger];
