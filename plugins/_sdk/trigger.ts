import type { z } from 'zod';
import type { Action } from './action.ts';
import type { ConnectionContext } from './connection.ts';
import type { Files } from './files.ts';
import type { Awaitable } from './host.ts';

export interface FoundItem<Data = unknown> {
  /** What tells the item from all others. An id that has been seen starts no second run. */
  id: string | number;
  /** Any JSON value that changes when the item does, such as its cells. Leave it out to ignore changes. */
  version?: unknown;
  /** The run's `trigger`, or what `complete` makes that from. */
  data: Data;
}

export interface PollPage<Data = unknown> {
  /** Oldest first, where the order is known. They may overlap with what earlier polls gave. */
  items: FoundItem<Data>[];
  /** Where later polls go on from. It is stored in one write with the items. Leave it out to keep the last one. */
  cursor?: unknown;
  /** Set it to be called again at once, with this as `page`. A poll that fails starts over without it. */
  next?: unknown;
  /** This one page is all that exists. An item that it lacks is forgotten, and is new if it comes back. */
  isWholeList?: boolean;
  /** Which items start a run. Both kinds by default. The others are only recorded. */
  startOn?: 'new' | 'changed';
}

export interface PollContext<Values = unknown> extends ConnectionContext<Values> {
  /**
   * - `first`: the items are only recorded. A trigger with a cursor can give just that.
   * - `later`: new and changed items start runs.
   * - `test`: give a few recent items, and change nothing at the service. Nothing is stored.
   */
  mode: 'first' | 'later' | 'test';
  /** The last one that was stored. Undefined at first, and in a test. */
  cursor: unknown;
  /** The `next` of the page before. Undefined for a poll's first page. */
  page: unknown;
}

export interface ItemContext<Values = unknown> extends ConnectionContext<Values> {
  /** False for an item whose version has changed. */
  isNew: boolean;
  /** A file that is created here belongs to the item's run. */
  files: Pick<Files, 'create'>;
}

export interface RegistrationContext<Values = unknown> extends ConnectionContext<Values> {
  /** Where the service is to deliver. */
  url: string;
  /** Letters and digits, for the service to sign with or to send back. */
  secret: string;
  /** What `register` last gave. Undefined at first, and when a crash lost it. */
  registration: unknown;
  /** False when the trigger has listened before, and so wants what the service has kept for it since. */
  isFirst: boolean;
}

export interface ServiceDelivery {
  headers: Headers;
  /** The exact bytes that were sent. */
  body: Uint8Array;
  secret: string;
  registration: unknown;
}

/** A webhook that the instance sets up at the service. A crash can repeat any of these calls. */
export interface TriggerWebhook<Input = unknown, Values = unknown, Data = unknown> {
  /** May give a small JSON value to keep, such as the webhook's id. */
  register(input: Input, context: RegistrationContext<Values>): Promise<unknown>;
  unregister(input: Input, context: RegistrationContext<Values>): Promise<void>;
  /** Throws a `WebhookRefusal` unless the delivery is genuine. */
  receive(input: Input, delivery: ServiceDelivery): Awaitable<FoundItem<Data>[]>;
}

/** Starts a run for each item that a service has. With both `poll` and `webhook`, an instance with no public address polls. */
export interface Trigger<
  Input extends z.ZodObject = z.ZodObject,
  Output extends z.ZodType = z.ZodType,
  Values = unknown,
  Data = unknown,
> extends Pick<
    Action<Input, Output, Values>,
    'label' | 'description' | 'keywords' | 'input' | 'output' | 'connection' | 'takesAnyService' | 'options' | 'display'
  > {
  /** Permanent. The node type is `trigger/<plugin name>/<slug>`. */
  slug: string;
  /** The default of the field `every`, which each trigger that polls is given. `5m` unless set. */
  every?: string;
  /** For a service that allows one listener: all nodes with the same connection then share one poll or webhook. */
  shared?: boolean;
  /** Whose items these are. When it changes, the trigger starts afresh. The connection's base URL by default. */
  account?(connection: NoInfer<Values>): string;
  /** Reads one page. */
  poll?(input: z.output<Input>, context: PollContext<Values>): Awaitable<PollPage<Data>>;
  webhook?: TriggerWebhook<z.output<Input>, Values, Data>;
  /** Whether this node wants the item. A shared trigger filters here, since its poll serves other nodes too. */
  accepts?(data: NoInfer<Data>, input: z.output<Input>): boolean;
  /**
   * Makes the run's `trigger` just before the run starts, for details and files that take further calls.
   * Give undefined for an item that is gone or unwanted. After a failure it is called again later.
   */
  complete?(
    data: NoInfer<Data>,
    input: z.output<Input>,
    context: ItemContext<Values>,
  ): Awaitable<z.input<Output> | undefined>;
}

export function defineTrigger<
  Input extends z.ZodObject,
  Output extends z.ZodType,
  Values = unknown,
  Data = z.input<Output>,
>(trigger: Trigger<Input, Output, Values, Data>) {
  return trigger;
}
