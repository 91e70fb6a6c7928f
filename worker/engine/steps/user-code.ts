import type { ItemExpression } from '../../../plugins/_sdk/action.ts';
import { parseItemExpression } from '../../workflow/template/item-expression.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { ScriptError } from '../sandbox/sandbox.ts';
import type { StepExecution } from './execution.ts';
import { testEach } from './item-rules.ts';

/** In characters of JSON. A list goes through the sandbox in batches, so that its length is not bound by that memory. */
const BATCH_SIZE = 1024 * 1024;

export async function runCode(execution: StepExecution, code: string, input: unknown): Promise<unknown> {
  try {
    // On one line with the code's first, so that line numbers are the author's.
    return await execution.runScript(`(async function (input) {${code}\n})`, input);
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    const line = error.line && Math.min(error.line, code.split('\n').length);
    throw new StepFailure(`The code failed${line ? ` on line ${line}` : ''}. ${error.message}`);
  }
}

function* batchesOf(items: readonly unknown[]): Generator<{ batch: unknown[]; first: number }> {
  let first = 0;
  let size = 0;
  for (const [index, item] of items.entries()) {
    size += JSON.stringify(item ?? null).length;
    if (size < BATCH_SIZE && index < items.length - 1) continue;
    yield { batch: items.slice(first, index + 1), first };
    first = index + 1;
    size = 0;
  }
}

export async function evaluateEach(
  execution: StepExecution,
  expression: ItemExpression,
  items: readonly unknown[],
  input: unknown,
): Promise<unknown[]> {
  if (typeof expression !== 'string') return testEach(execution, expression, items);
  const script = `({ batch, first, input }) => batch.map((item, offset) => {
    const index = first + offset;
    try {
      const result = (${parseItemExpression(expression)});
      if (result !== result) throw new Error('The result is NaN');
      if (typeof result === 'function') throw new Error('The result is a function. Call it, as in name()');
      return result;
    } catch (error) { throw new Error('at item ' + index + ': ' + (error?.message ?? error)); }
  })`;
  const results: unknown[][] = [];
  for (const batch of batchesOf(items)) {
    try {
      results.push((await execution.runScript(script, { ...batch, input })) as unknown[]);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      throw new StepFailure(
        `The expression failed${error.message.replace(/^Error:|^/, (prefix) => (prefix ? '' : '. '))}`,
      );
    }
  }
  return results.flat();
}
