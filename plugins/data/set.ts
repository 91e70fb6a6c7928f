import { defineAction, field, z } from '../_sdk/index.ts';

export const set = defineAction({
  slug: 'set',
  label: 'Set value',
  description: 'Builds a value for later steps to use',
  keywords: ['set', 'variable', 'edit fields', 'assign', 'constant', 'json', 'text'],
  input: z.object({ value: field.json('Value', { example: { name: '{{ trigger.name }}' } }) }),
  output: z.unknown(),
  effect: false,
  run: ({ value }) => value,
});
