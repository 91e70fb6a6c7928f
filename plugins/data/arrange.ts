import { defineAction, field, toText, z } from '../_sdk/index.ts';
import { byField, identityOf, isBlank, itemsField, listOutput, toListOutput, toNumber, valuesBy } from './items.ts';

const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** What a value is ordered by when it is a number or a time. Long integers keep every digit. */
function sizeOf(value: unknown): number | bigint | undefined {
  if (typeof value !== 'string') return toNumber(value);
  if (/^-?\d{16,}$/.test(value)) return BigInt(value);
  return ISO_TIME.test(value) ? Date.parse(value) : toNumber(value);
}

/** Numbers and times by size, and after them text, in which item2 comes before item10. */
function comparerFor(values: unknown[]): (a: number, b: number) => number {
  const sizes = values.map(sizeOf);
  const { compare } = new Intl.Collator('en', { numeric: true });
  return (a, b) => {
    const [left, right] = [sizes[a], sizes[b]];
    if (left !== undefined && right !== undefined) return Number(left > right) - Number(left < right);
    return Number(left === undefined) - Number(right === undefined) || compare(toText(values[a]), toText(values[b]));
  };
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
  }),
  output: listOutput,
  effect: false,
  display: [{ as: 'table', path: 'items' }],
  run({ items, by, order }) {
    const values = valuesBy(items, by);
    const compare = comparerFor(values);
    const direction = order === 'ascending' ? 1 : -1;
    const positions = [...items.keys()].sort((a, b) => {
      const [left, right] = [values[a], values[b]];
      return isBlank(left) || isBlank(right)
        ? Number(isBlank(left)) - Number(isBlank(right))
        : direction * compare(a, b);
    });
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
  description: 'Keeps the first of the items that share a value',
  keywords: ['deduplicate', 'dedupe', 'remove duplicates', 'distinct'],
  input: z.object({ items: itemsField, by: byField }),
  output: listOutput,
  effect: false,
  display: [{ as: 'table', path: 'items' }],
  run: ({ items, by }) => toListOutput(groupsOf(items, by).map((group) => group.items[0])),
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
