import { defineAction, field, toText, z } from '../_sdk/index.ts';
import { byField, identityOf, isBlank, itemsField, listOutput, toListOutput, toNumber, valuesBy } from './items.ts';

/** Numbers by size when all are numbers, and otherwise as text in which item2 comes before item10. */
function comparerFor(values: unknown[]): (a: unknown, b: unknown) => number {
  if (values.every((value) => isBlank(value) || toNumber(value) !== undefined)) return (a, b) => Number(a) - Number(b);
  const { compare } = new Intl.Collator('en', { numeric: true });
  return (a, b) => compare(toText(a), toText(b));
}

export const sort = defineAction({
  slug: 'sort',
  label: 'Sort',
  description: 'Orders a list. Items without a value come last',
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
        : direction * compare(left, right);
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
  input: z.object({ items: itemsField, by: byField }),
  output: z.object({ groups: z.array(listOutput.extend({ key: z.unknown() })), count: z.number() }),
  effect: false,
  run({ items, by }) {
    const groups = groupsOf(items, by);
    return { groups, count: groups.length };
  },
});
