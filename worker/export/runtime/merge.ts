import { mergeNode } from '../../workflow/builtins/merge.ts';
import { mergeLists } from '../../workflow/merge.ts';
import { parseInput } from './input.ts';
import { describeError, StepError } from './step-error.ts';
import { type Json, json } from './values.ts';

/** Combines lists: one after another, by position, or by a matching field. */
export function merge(node: string, options: Record<string, unknown>): { items: Json[]; count: number } {
  try {
    const items = mergeLists(parseInput(mergeNode.input, json(options)));
    return { items, count: items.length };
  } catch (error) {
    throw new StepError(node, describeError(error).message);
  }
}
