import { type ActionContext, messageOf } from '../../../plugins/_sdk/index.ts';
import { checkedResult, evaluate, type Json, json } from './values.ts';

/** The functions that stand for an action's code and expression fields, by field. */
export type Scripts = Record<string, (...values: Json[]) => unknown>;

export function scriptRunners(scripts: Scripts): Pick<ActionContext, 'runJavaScript' | 'evaluateEach'> {
  function scriptFor(field: unknown) {
    const script = typeof field === 'string' && Object.hasOwn(scripts, field) ? scripts[field] : undefined;
    if (!script) throw new Error('The action asked to run code that is not one of its fields');
    return script;
  }

  return {
    runJavaScript: (field, input) =>
      evaluate((data) => scriptFor(field)(data.input), { input }).catch((error) => {
        throw new Error(`The code failed. ${error instanceof Error ? error : `It threw ${JSON.stringify(error)}`}`);
      }),

    async evaluateEach(field, items, input) {
      const script = scriptFor(field);
      const shared = json(input);
      return json(items).map((item: unknown, index: number) => {
        try {
          return checkedResult(script(item, index, shared)) ?? null;
        } catch (error) {
          throw new Error(`The expression failed at item ${index}: ${messageOf(error)}`);
        }
      });
    },
  };
}
