import { limits } from '../../workflow/limits.ts';
import { duration, wholeNumber } from './fields.ts';
import { Run } from './run.ts';
import { StepError } from './step-error.ts';
import { type Json, json } from './values.ts';

const DEFAULT_MAX_PASSES = 100;

/** One pass of a loop. Steps that run through it get keys of their own. */
export class Pass extends Run {
  readonly index: number;
  readonly item: Json;

  constructor(outer: Run, node: string, index: number, item?: unknown) {
    super({ ...outer.place, path: `${outer.keyOf(node)}[${index}]/` });
    this.index = index;
    this.item = item;
  }

  get position(): Json {
    return this.item === undefined ? { index: this.index } : { item: this.item, index: this.index };
  }
}

interface LoopOptions {
  items?: unknown;
  batchSize?: unknown;
  concurrency?: unknown;
  flatten?: boolean;
}

/** A pass for each item, or for each batch of items. */
export function passes(run: Run, node: string, options: LoopOptions): Pass[] {
  const items: unknown = json(options.items);
  if (items === undefined || items === null) throw new StepError(node, '"items" is required');
  if (!Array.isArray(items)) throw new StepError(node, `"items" must be a list, not ${typeof items}`);
  const size = wholeNumber(node, 'batchSize', options.batchSize, Number.MAX_SAFE_INTEGER);
  return Array.from({ length: Math.ceil(items.length / (size ?? 1)) }, (_, index) => {
    const item = size ? items.slice(index * size, (index + 1) * size) : items[index];
    return new Pass(run, node, index, item);
  });
}

/** Joins the lists that passes collected. Nothing counts as an empty list, and any other value as one item. */
export const flatten = (results: unknown[]): unknown[] => results.flatMap((result) => result ?? []);

/** What the pass before this one collected. */
export const previous = (results: unknown[]): Json => (results.length === 0 ? undefined : json(results.at(-1) ?? null));

/** Runs several passes at a time, and gives their results in order. After a failure, no further pass starts. */
export async function forEach(
  run: Run,
  node: string,
  options: LoopOptions,
  body: (pass: Pass) => Promise<unknown>,
): Promise<{ results: Json[] }> {
  const concurrency = wholeNumber(node, 'concurrency', options.concurrency, limits.loopConcurrency) ?? 1;
  const waiting = passes(run, node, options).values();
  const results: unknown[] = [];
  const failures: unknown[] = [];

  async function work(): Promise<void> {
    for (const pass of waiting) {
      if (failures.length > 0) return;
      results[pass.index] = await body(pass).catch((error) => failures.push(error));
    }
  }
  await Promise.all(Array.from({ length: concurrency }, work));
  if (failures.length > 0) throw failures[0];
  return { results: json(options.flatten ? flatten(results) : results) };
}

/** Gives passes until the loop breaks, and fails if it has not after `max` of them. */
export async function* repeat(run: Run, node: string, options: { max?: unknown; delay?: unknown } = {}) {
  const max = wholeNumber(node, 'max', options.max, limits.stepsPerRun) ?? DEFAULT_MAX_PASSES;
  const delay = duration(node, 'delay', options.delay);
  for (let index = 0; index < max; index++) {
    if (index > 0 && delay) await run.place.host.sleep(`${run.keyOf(node)}[${index}] pause`, delay);
    yield new Pass(run, node, index);
  }
  throw new StepError(node, `"until" still did not hold after the max of ${max} passes`);
}
