import { ActionError, defineAction, field, z } from '../_sdk/index.ts';
import { itemsField, listOutput, toListOutput } from './items.ts';

const input = field
  .json('Input', {
    description: 'Other values that the expression needs. It sees them as input',
    group: 'For expressions',
  })
  .optional();

export const filter = defineAction({
  slug: 'filter',
  label: 'Filter',
  description: 'Keeps the items that pass rules, or for which an expression holds',
  keywords: ['where', 'keep', 'remove items', 'exclude', 'select'],
  input: z.object({
    items: itemsField,
    where: field.itemCondition('Where', {
      description:
        'A group of rules as in a condition, whose templates see item and index; or JavaScript that sees item, index and input',
      example: 'item.total > 100',
    }),
    keepRest: field
      .boolean('Keep the others too', { description: 'The items that do not pass become "rest"' })
      .optional(),
    input,
  }),
  output: listOutput.extend({ rest: z.array(z.unknown()).optional() }),
  effect: false,
  display: [{ as: 'table', path: 'items' }],
  async run({ items, where, keepRest, input: extra }, { evaluateEach }) {
    if (typeof where === 'string' && /^\s*\{\s*["']?(all|any|left)\b/.test(where))
      throw new ActionError('"where" has rules inside text, which would keep every item. Give them as an object');
    const verdicts = await evaluateEach(where, items, extra);
    const passed = toListOutput(items.filter((_, index) => verdicts[index]));
    return keepRest ? { ...passed, rest: items.filter((_, index) => !verdicts[index]) } : passed;
  },
});

export const map = defineAction({
  slug: 'map',
  label: 'Map',
  description: 'Turns each item into the fields that you pick, or the value of an expression',
  keywords: ['transform', 'rename fields', 'pick fields', 'reshape'],
  input: z.object({
    items: itemsField,
    to: field.expression('To', { example: '{ id: item.id, name: item.name }' }).meta({ list: 'items' }),
    input,
  }),
  output: listOutput,
  effect: false,
  display: [{ as: 'table', path: 'items' }],
  run: async ({ items, to, input: extra }, { evaluateEach }) => toListOutput(await evaluateEach(to, items, extra)),
});
