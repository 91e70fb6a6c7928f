import { describeError } from './step-error.ts';
import { type Json, json } from './values.ts';

/** Hands helpers their arguments as JSON, as Runnel does, so that a Date reads as its ISO time. */
export function withJsonArguments(helpers: Record<string, (...values: never[]) => unknown>): Json {
  const entries = Object.entries(helpers).map(([name, helper]) => {
    function call(...values: unknown[]): unknown {
      while (values.length > 0 && values.at(-1) === undefined) values.pop();
      try {
        return helper(...(json(values) as never[]));
      } catch (error) {
        throw new Error(`${name}(): ${describeError(error).message}`);
      }
    }
    return [name, call];
  });
  return Object.fromEntries(entries);
}
