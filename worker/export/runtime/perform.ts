import { createHash } from 'node:crypto';
import type { z } from 'zod';
import {
  type Action,
  type ActionContext,
  ActionError,
  createHttp,
  type HttpHost,
  messageOf,
  Suspension,
} from '../../../plugins/_sdk/index.ts';
import { listsInProgress } from '../../../plugins/_sdk/saved-lists.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { describeOutputMismatch } from '../../workflow/issues.ts';
import { limits } from '../../workflow/limits.ts';
import { type Call, type Outcome, unpackInput } from './call.ts';
import { type Connection, openConnection, withoutSecrets } from './connection.ts';
import { files } from './files.ts';
import { parseInput } from './input.ts';
import { keyValues } from './key-values.ts';
import { type Scripts, scriptRunners } from './scripts.ts';
import { json, type Readable } from './values.ts';

const DEFAULT_TIMEOUT_MS = 60_000;
const MESSAGE_LENGTH = 1000;

interface Options {
  connection?: Connection;
  /** For one attempt. */
  timeout?: string;
  scripts?: Scripts;
}

/** Ends with the timeout, even if the work ignores its signal. */
async function withTimeout(timeout: string, work: (signal: AbortSignal) => unknown): Promise<unknown> {
  const controller = new AbortController();
  const expired = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    const error = new ActionError(`The step timed out after ${timeout}`, { retry: true });
    expired.reject(error);
    controller.abort(error);
  }, parseDuration(timeout) ?? DEFAULT_TIMEOUT_MS);
  try {
    return await Promise.race([expired.promise, work(controller.signal)]);
  } finally {
    clearTimeout(timer);
  }
}

/** Makes one attempt at an action. A failure is reported, not thrown, so that `Run.step` alone decides on a retry. */
export async function perform<Definition extends Action>(
  action: Definition,
  call: Call,
  { connection, timeout, scripts = {} }: Options = {},
): Promise<Outcome<Readable<z.output<Definition['output']>>>> {
  let credential: HttpHost['credential'];
  let { progress } = call;

  async function runAction(signal: AbortSignal): Promise<unknown> {
    // A field that holds code gets its own name, by which the action then asks for its function.
    const handles = Object.fromEntries(Object.keys(scripts).map((field) => [field, field]));
    const input = parseInput(action.input, { ...unpackInput(call), ...handles });
    credential = connection && openConnection(connection, action);
    const context: ActionContext = {
      idempotencyKey: createHash('sha256').update(call.key).digest('hex').slice(0, 32),
      attempt: call.attempt,
      signal,
      limits,
      files,
      store: keyValues,
      connection: credential?.values,
      http: createHttp({ fetch: (url, init) => fetch(url, init), signal, limits, credential }),
      log: (message) => console.error(withoutSecrets(message, credential)),
      ...scriptRunners(scripts),
      progress,
      async saveProgress(saved) {
        signal.throwIfAborted();
        progress = json(saved);
      },
      savedLists: listsInProgress,
      resumeAfter: (delayMs, saved) => new Suspension(delayMs, saved ?? null),
    };
    return action.run(input, context);
  }

  try {
    const output = await withTimeout(timeout ?? `${(action.timeoutMs ?? DEFAULT_TIMEOUT_MS) / 1000}s`, runAction);
    if (output instanceof Suspension)
      return { type: 'suspended', delayMs: output.delayMs, progress: withoutSecrets(output.progress, credential) };
    const mismatch = describeOutputMismatch(action.output, output);
    if (mismatch) console.error(withoutSecrets(mismatch, credential));
    return { type: 'succeeded', output: JSON.stringify(withoutSecrets(output, credential) ?? null) };
  } catch (error) {
    const full: string = withoutSecrets(messageOf(error), credential);
    const message = full.length > MESSAGE_LENGTH ? `${full.slice(0, MESSAGE_LENGTH).toWellFormed()}…` : full;
    const canRetry = error instanceof ActionError && error.retry;
    const retry = canRetry ? { jitter: Math.random(), afterMs: error.retryAfterMs } : undefined;
    return { type: 'failed', message, retry, progress: progress && withoutSecrets(progress, credential) };
  }
}

/** For a plugin that does not export its actions one by one. */
export function actionOf(plugin: { name: string; actions?: readonly Action[] }, slug: string): Action {
  const action = plugin.actions?.find((candidate) => candidate.slug === slug);
  if (!action) throw new Error(`The plugin ${plugin.name} has no action "${slug}"`);
  return action;
}
