import { z } from 'zod';
import { RUN_STATUSES } from './run.ts';

const time = z.iso.datetime();

/**
 * - `accepted`: it started a run.
 * - `duplicate`: its id had already started one.
 * - `captured`: it was taken as a sample for a trigger that is not published.
 * - `handshake`: it only tested the address.
 * - `skipped`: a scheduled time, a message or an item that started no run.
 */
const outcomeSchema = z.enum(['accepted', 'duplicate', 'captured', 'handshake', 'refused', 'skipped']);

export const deliverySchema = z
  .object({
    id: z.string(),
    workflow: z.string(),
    trigger: z.string(),
    receivedAt: time,
    outcome: outcomeSchema,
    /** The HTTP status of a refusal. */
    status: z.number().nullable(),
    reason: z.string().nullable(),
    runId: z.string().nullable(),
    runStatus: z.enum(RUN_STATUSES).nullable(),
    /** For a webhook: the request as it came, less its credentials. */
    request: z
      .object({
        method: z.string(),
        path: z.string().meta({ description: "What followed the webhook's address" }),
        query: z.string(),
        headers: z.array(z.tuple([z.string(), z.string()])),
        size: z.number().nullable(),
        hasBody: z.boolean().meta({ description: 'Whether the body was kept' }),
      })
      .nullable(),
    canRedeliver: z.boolean(),
  })
  .meta({ id: 'Delivery' });

export const relayPageSchema = z.object({
  items: z.array(
    deliverySchema.extend({
      body: z.base64().nullable().meta({ description: 'Null when it is large: read /api/deliveries/{id}/body' }),
    }),
  ),
  next: z.string().nullable(),
  cursor: z.string().meta({ description: 'Where to go on from, now or later. Unlike "next", it is never null' }),
});

export const triggerStateSchema = z.object({
  /** The trigger's own switch. */
  enabled: z.boolean(),
  /** Whether the published version has this trigger. */
  published: z.boolean(),
  /** Why it starts no runs just now, if a switch is off. */
  offBecause: z.string().nullable(),
  listeningUntil: time.nullable(),
  /** When a published schedule or poll is next due. */
  nextAt: time.nullable(),
  address: z.string().nullable().meta({ description: 'For an email trigger, once RUNNEL_EMAIL_DOMAIN is set' }),
  poll: z
    .object({
      by: z.enum(['polling', 'webhook']).nullable().meta({ description: 'Null while it is switched off' }),
      lastAt: time.nullable().meta({ description: "The last poll, or the webhook's registration or last delivery" }),
      found: z.number().meta({ description: 'How many runs that gave' }),
      waiting: z.number().meta({ description: 'Items whose runs have not started yet' }),
      error: z.string().nullable(),
      failures: z.number().meta({ description: 'How many attempts in a row have failed' }),
    })
    .nullable()
    .meta({ description: "For a published poll, or a service's trigger" }),
});

export type DeliveryOutcome = z.infer<typeof outcomeSchema>;
export type Delivery = z.infer<typeof deliverySchema>;
export type RelayPage = z.infer<typeof relayPageSchema>;
export type TriggerState = z.infer<typeof triggerStateSchema>;
