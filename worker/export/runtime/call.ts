import { Interpolated } from '../../../plugins/_sdk/interpolated.ts';
import { valueAt } from '../../workflow/json.ts';
import { json } from './values.ts';

// What goes into one attempt of a step and what comes out. A durable runtime stores both, so values
// travel as JSON text, which each of them keeps exactly.

interface PartsAt {
  path: string[];
  strings: readonly string[];
  values: readonly unknown[];
}

/** JSON text that remembers the type of its value. */
type JsonOf<Value> = string & { value?: Value };

export interface Call {
  /** Names this step of this run, in this pass of its loops. */
  key: string;
  attempt: number;
  /** From `packInput`. */
  input: string;
  progress?: unknown;
}

export type Outcome<Output = unknown> =
  | { type: 'succeeded'; output: JsonOf<Output> }
  | { type: 'suspended'; delayMs: number; progress: unknown }
  | { type: 'failed'; message: string; retry?: { jitter: number; afterMs?: number }; progress?: unknown };

export type Step<Output = unknown> = (call: Call) => Promise<Outcome<Output>>;

/** What a step gives when it succeeds. */
export type OutputOf<Definition> = Definition extends Step<infer Output> ? Output : never;

function findParts(value: unknown, path: string[]): PartsAt[] {
  if (value instanceof Interpolated) return [{ path, strings: value.strings, values: value.values }];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => findParts(child, [...path, key]));
}

/** The parts are listed beside the input, so that no data can pass for text that the author wrote. */
export function packInput(input: Record<string, unknown>): string {
  return JSON.stringify({ input: json(input), parts: findParts(input, []) });
}

export function unpackInput(call: Call): Record<string, unknown> {
  const { input, parts }: { input: Record<string, unknown>; parts: PartsAt[] } = JSON.parse(call.input);
  for (const { path, strings, values } of parts) {
    const parent = valueAt(input, path.slice(0, -1)) as Record<string, unknown>;
    parent[path.at(-1) ?? ''] = new Interpolated(strings, values);
  }
  return input;
}
