import { textOf } from '../../workflow/compare.ts';
import type { Host, Reply, Run } from './run.ts';
import { StepError } from './step-error.ts';
import { type Json, json } from './values.ts';

/** The value of a Set node. */
export function set(node: string, value: unknown): Json {
  if (value === undefined) throw new StepError(node, '"value" is required');
  return json(value);
}

export function fail(node: string, message?: unknown): Json {
  throw new StepError(node, textOf(message ?? 'The workflow reached a Fail step'));
}

const answered = new WeakSet<Host>();

/** The first reply counts. A called workflow has no sender to answer. */
export async function respond({ place: { host, depth } }: Run, reply: Reply): Promise<Json> {
  if (depth > 0 || answered.has(host)) return null;
  answered.add(host);
  await host.respond(reply);
  return null;
}
