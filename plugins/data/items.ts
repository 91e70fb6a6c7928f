import { ActionError, field, z } from '../_sdk/index.ts';

export const itemsField = z.array(z.unknown()).meta({ title: 'Items', examples: ['{{ trigger.items }}'] });
export const listOutput = z.object({ items: z.array(z.unknown()), count: z.number() });
export const toListOutput = (items: unknown[]) => ({ items, count: items.length });

export const byField = field
  .itemField('By', 'items', {
    description: 'A field of each item, such as price or user.name. Without one, the item itself',
  })
  .optional();

function own(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
}

/** Each item's value for `by`. A field that no item has is a typo, and fails. */
export function valuesBy(items: readonly unknown[], by: string | undefined): unknown[] {
  if (!by) return [...items];
  const path = by.split(/[.[\]]+/).filter(Boolean);
  // A column from a CSV may have a dot in its name.
  const values = items.map((item) => (own(item, by) === undefined ? path.reduce(own, item) : own(item, by)));
  if (items.length === 0 || values.some((value) => value !== undefined)) return values;
  const [first] = items;
  const found =
    typeof first === 'object' && first !== null
      ? `The first has ${Object.keys(first).slice(0, 20).join(', ')}`
      : 'They are not objects';
  throw new ActionError(`No item has the field "${by}". ${found}`);
}

/** The same text for equal values, whatever the order of their keys. */
export function identityOf(value: unknown): string {
  return JSON.stringify(value ?? null, (_, part: unknown) =>
    typeof part === 'object' && part !== null && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

export const isBlank = (value: unknown) =>
  value === undefined || value === null || (typeof value === 'string' && value.trim() === '');

/** A number, or text that is one in the plain form. `1,5` is not: it has two readings. */
export function toNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d{1,2})?\s*$/i.test(value)
    ? Number(value)
    : undefined;
}
