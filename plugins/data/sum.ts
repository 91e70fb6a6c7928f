import { ActionError, defineAction, z } from '../_sdk/index.ts';
import { byField, isBlank, itemsField, toNumber, valuesBy } from './items.ts';

const decimalsOf = (number: number) =>
  /e/.test(String(number)) ? Number.POSITIVE_INFINITY : (String(number).split('.')[1]?.length ?? 0);

/** Adds amounts as whole numbers of their smallest unit where it can, so that 0.1 + 0.2 is 0.3. */
function add(numbers: number[]): number {
  const scale = 10 ** numbers.reduce((most, number) => Math.max(most, decimalsOf(number)), 0);
  const units = numbers.reduce((total, number) => total + Math.round(number * scale), 0);
  const isExact = scale <= 1e9 && Number.isSafeInteger(units);
  return isExact ? units / scale : numbers.reduce((total, number) => total + number, 0);
}

export const sum = defineAction({
  slug: 'sum',
  label: 'Sum',
  description: 'Adds up a field, and gives its average, least and greatest value. Blanks are left out',
  keywords: ['total', 'add up', 'count', 'average', 'mean', 'minimum', 'maximum', 'aggregate'],
  input: z.object({ items: itemsField, by: byField }),
  output: z.object({
    sum: z.number(),
    count: z.number(),
    average: z.number().nullable(),
    min: z.number().nullable(),
    max: z.number().nullable(),
  }),
  effect: false,
  run({ items, by }) {
    const numbers = valuesBy(items, by).flatMap((value, index) => {
      const number = toNumber(value);
      if (number !== undefined || isBlank(value)) return number ?? [];
      throw new ActionError(
        `Item ${index} has ${JSON.stringify(value).slice(0, 80)}, which is not a number such as 1234.5. Convert it with a Map step first`,
      );
    });
    if (numbers.length === 0) return { sum: 0, count: 0, average: null, min: null, max: null };
    const total = add(numbers);
    if (!Number.isFinite(total)) throw new ActionError('The sum is too large for a number');
    return {
      sum: total,
      count: numbers.length,
      average: total / numbers.length,
      min: numbers.reduce((a, b) => Math.min(a, b)),
      max: numbers.reduce((a, b) => Math.max(a, b)),
    };
  },
});
