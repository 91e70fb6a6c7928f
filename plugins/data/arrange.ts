import { ActionError, defineAction, field, toText, z } from '../_sdk/index.ts';
import { DECIMAL_MARKS } from './amounts.ts';
import { byField, identityOf, isBlank, itemsField, listOutput, toListOutput, valuesBy } from './items.ts';
import { readingsOf, type Sizes } from './sort-keys.ts';

/** The values' positions: those with a size by size, then text, in which item2 comes before item10, then blanks. */
function orderOf(values: unknown[], sizes: Sizes, direction: number): number[] {
  const collator = new Intl.Collator('en', { numeric: true });
  function compare(a: number, b: number): number {
    const [left, right] = [sizes[a], sizes[b]];
    if (left !== undefined && right !== undefined) return Number(left > right) - Number(left < right);
    const sizedFirst = Number(left === undefined) - Number(right === undefined);
    return sizedFirst || collator.compare(toText(values[a]), toText(values[b]));
  }
  const positions = [...values.keys()];
  const filled = positions.filter((position) => !isBlank(values[position]));
  const blank = positions.filter((position) => isBlank(values[position]));
  return [...filled.sort((a, b) => direction * compare(a, b)), ...blank];
}

export const sort = defineAction({
  slug: 'sort',
  label: 'Sort',
  description: 'Orders a list. Items without a value come last',
  keywords: ['order', 'order by', 'rank'],
  input: z.object({
    items: itemsField,
    by: byField,
    order: field.select('Order', ['ascending', 'descending']).default('ascending'),
    decimal: field
      .select('Decimal mark', DECIMAL_MARKS, {
        description: 'For numbers such as 1,200',
        group: 'When it cannot be detected',
      })
      .optional(),
  }),
  output: listOutput,
  effect: false,
  display: [{ as: 'table', path: 'items' }],
  run({ items, by, order, decimal }) {
    const values = valuesBy(items, by);
    const { options, doubt } = readingsOf(values, decimal);
    const [positions = [], other] = options.map((sizes) => orderOf(values, sizes, order === 'ascending' ? 1 : -1));
    if (doubt && other?.some((position, index) => position !== positions[index])) throw new ActionError(doubt);
    return toListOutput(positions.map((position) => items[position]));
  },
});

function groupsOf(items: unknown[], by: string | undefined) {
  const values = valuesBy(items, by);
  const groups = Map.groupBy(items.keys(), (position) => identityOf(values[position]));
  return Array.from(groups.values(), (positions) => ({
    key: values[positions[0] ?? 0] ?? null,
    ...toListOutput(positions.map((position) => items[position])),
  }));
}

export const unique = defineAction({
  slug: 'unique',
  label: 'Unique',
  description: 'Keeps the first of the items that share a value, and all whose field is blank',
  keywords: ['deduplicate', 'dedupe', 'remove duplicates', 'distinct'],
  input: z.object({ items: itemsField, by: byField }),
  output: listOutput,
  effect: false,
  display: [{ as: 'table', path: 'items' }],
  run({ items, by }) {
    const values = valuesBy(items, by);
    const seen = new Set<string>();
    const isFirst = (identity: string) => !seen.has(identity) && seen.add(identity);
    // Two rows that both lack a key are not the same row.
    return toListOutput(
      items.filter((_, index) => (by && isBlank(values[index])) || isFirst(identityOf(values[index]))),
    );
  },
});

export const group = defineAction({
  slug: 'group',
  label: 'Group',
  description: 'Gathers the items that share a value',
  keywords: ['group by', 'bucket', 'categorise', 'categorize'],
  input: z.object({ items: itemsField, by: byField }),
  output: z.object({ groups: z.array(listOutput.extend({ key: z.unknown() })), count: z.number() }),
  effect: false,
  run({ items, by }) {
    const groups = groupsOf(items, by);
    return { groups, count: groups.length };
  },
});
