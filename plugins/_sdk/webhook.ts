import type { z } from 'zod';
import type { Http } from './http.ts';

/** Refuses a delivery with 401. The sender and the delivery log both see the message. */
export class WebhookRefusal extends Error {
  override readonly name = 'WebhookRefusal';
}

export interface WebhookContext<Settings = unknown> {
  headers: Headers;
  /** The exact bytes that were sent. Empty for a scheme that does not set `signsBody`. */
  body: Uint8Array;
  /** A top-level field of the body, if that is a JSON object or a form. */
  field(name: string): unknown;
  /** From the trigger's `webhook-secret` connection. Any one of them is enough. */
  secrets: readonly string[];
  settings: Settings;
  /** When the delivery arrived, in milliseconds. */
  now: number;
  /** Makes a client whose calls end after a few seconds. */
  http(): Http;
}

/** A way for a webhook's sender to prove who it is. */
export interface WebhookScheme<Settings extends z.ZodObject = z.ZodObject> {
  /** Permanent. It is the value of the trigger's `auth`. */
  name: string;
  label: string;
  needsSecret: boolean;
  /** Whether checking needs the body, which then has to fit in memory. */
  signsBody: boolean;
  /** For a sender that counts 202 as a failure, and so would send again: it is acknowledged with 200. */
  needsStatus200?: boolean;
  /** Fields that the trigger's config gains while this scheme is chosen. */
  settings?: Settings;
  /** Headers that carry a credential. They are never stored. */
  credentialHeaders?(settings: z.output<Settings>): string[];
  /** Throws a `WebhookRefusal` unless the delivery is genuine. */
  verify(context: WebhookContext<z.output<Settings>>): void | Promise<void>;
  /** The sender's id for the event, which is the same when it is sent again. */
  deliveryId?(context: WebhookContext<z.output<Settings>>): unknown;
  /** For a request that only tests the address: the JSON to answer with. It then starts no run. */
  handshake?(context: WebhookContext<z.output<Settings>>): object | undefined;
}

export const defineWebhookScheme = <Settings extends z.ZodObject>(scheme: WebhookScheme<Settings>) => scheme;
