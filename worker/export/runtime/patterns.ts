import { PatternMatcher } from '../../../plugins/_sdk/patterns/match.ts';
import { textOf } from '../../workflow/compare.ts';
import { json } from './values.ts';

/** Tests a regular expression within a budget of work, so that no text can stall the run. */
export function matches(text: unknown, pattern: unknown): boolean {
  return new PatternMatcher().test(textOf(json(pattern)), textOf(json(text)));
}
