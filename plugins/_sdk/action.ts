import type { z } from 'zod';
import type { ConnectionContext, ConnectionType } from './connection.ts';
import type { Files } from './files.ts';
import type { Awaitable } from './host.ts';
import type { Interpolated } from './interpolated.ts';
import type { KeyValues } from './key-value.ts';
import type { SavedLists } from './saved-lists.ts';

/** What an action returns to be run again later. Make one with `context.resumeAfter`. */
export class Suspension {
  readonly delayMs: number;
  readonly progress: unknown;

  constructor(delayMs: number, progress: unknown) {
    this.delayMs = delayMs;
    this.progress = progress;
  }
}

export interface ValueLimits {
  valueBytes: number;
  valueDepth: number;
}

/** The value of a `field.expression`, or of a `field.itemCondition`, which may also be a group of rules. */
export type ItemExpression = string | Record<string, unknown>;

export interface ActionContext<Values = unknown> extends ConnectionContext<Values> {
  /** The same on every attempt of this step, and different for every other step and loop pass. */
  idempotencyKey: string;
  /** Counts from 1. Resuming after `resumeAfter` is the same attempt. */
  attempt: number;
  files: Files;
  limits: ValueLimits;
  /** The workspace's store. Unset in the test kit. */
  store?: KeyValues;
  /** Publishes a message to a topic of the workspace, once for each `key`. Exported code has no topics. */
  publish?(message: {
    topic: string;
    payload: unknown;
    key: string;
    delay?: string;
  }): Promise<{ id: string; deliverAt: string }>;
  /** Adds a line to the step's log. */
  log(message: string): void;
  /** Runs a function body that sees `input`, in the sandbox that templates use. Its console goes to the step's log. */
  runJavaScript(code: string, input: unknown): Promise<unknown>;
  /** Evaluates an expression that sees `item`, `index` and `input` for each item, in that sandbox. Rules give true or false. */
  evaluateEach(expression: ItemExpression, items: readonly unknown[], input: unknown): Promise<unknown[]>;
  /** What this step last saved, in this attempt or an earlier one. Undefined at first. */
  progress: unknown;
  /** Stores a small JSON value that survives a crash, such as the id of a job that was submitted. */
  saveProgress(progress: unknown): Promise<void>;
  savedLists: SavedLists;
  /** Return this to sleep durably. `run` is then called again, with this progress. */
  resumeAfter(delayMs: number, progress: unknown): Suspension;
}

/** How the editor shows a part of an action's output, above its JSON. */
export interface Display {
  as: 'image' | 'video' | 'link' | 'table' | 'card';
  /** Where in the output, such as `images.0`. Unset for all of it. An image or a video is a URL or a file. */
  path?: string;
}

export interface Choice {
  value: string;
  label: string;
  /** More about it, as JSON, for a client that builds on the choice. */
  details?: unknown;
}

export interface Action<Input extends z.ZodType = z.ZodType, Output extends z.ZodType = z.ZodType, Values = unknown> {
  /** Permanent. The node type is `<plugin name>/<slug>`. */
  slug: string;
  label: string;
  description: string;
  /** Words and phrases that people search for it by, beyond those in its label: `['post', 'notify']`. */
  keywords?: readonly string[];
  input: Input;
  output: Output;
  /** Set to false when the action only computes. It is then never retried, and is simply redone after a crash. */
  effect?: boolean;
  /** The connection that the action needs, or a list of those it can use but does not need. */
  connection?: ConnectionType<Values> | readonly ConnectionType<unknown>[];
  /** Set when `connection` is a list, and the action needs one of them. */
  needsConnection?: boolean;
  /** Set to take the connection of any installed service that has a base URL, besides those in `connection`. */
  takesAnyService?: boolean;
  /** How long one attempt may take unless the node says otherwise. */
  timeoutMs?: number;
  display?: readonly Display[];
  /** Loads the choices of each `field.remoteSelect`, by the field's name. `config` is the form so far, as written. */
  options?: Record<string, OptionsLoader<NoInfer<Values>>>;
  /**
   * For each `field.parts`, by its name: the text that the editor previews it as, with the values encoded as `run` would.
   * `config` is the form so far, as written.
   */
  previews?: Record<string, (parts: Interpolated, config: Record<string, unknown>) => string | undefined>;
  /** Treat `input` as read-only: other steps may be reading the same values. */
  run(input: z.output<Input>, context: ActionContext<Values>): Awaitable<z.input<Output> | Suspension>;
}

// Declared as a method, so that an action with a typed connection still counts as an `Action`.
type OptionsLoader<Values> = {
  load(context: ConnectionContext<Values>, config: Record<string, unknown>): Promise<Choice[]>;
}['load'];

export function defineAction<Input extends z.ZodType, Output extends z.ZodType, Values = unknown>(
  action: Action<Input, Output, Values>,
) {
  return action;
}

export function connectionTypesOf({ connection }: Pick<Action, 'connection'>): readonly ConnectionType<unknown>[] {
  if (!connection) return [];
  return 'type' in connection ? [connection] : connection;
}

export const requiresConnection = ({ connection, needsConnection }: Pick<Action, 'connection' | 'needsConnection'>) =>
  needsConnection ?? (connection !== undefined && !Array.isArray(connection));
