import { z } from 'zod';
import { defineBuiltin } from './define.ts';

const byField = { showWhen: { mode: ['field'] } };

export const mergeNode = defineBuiltin({
  type: 'flow/merge',
  label: 'Merge',
  description: 'Combines lists: one after another, by position, or by a matching field',
  keywords: ['join', 'combine', 'append', 'concatenate', 'zip', 'lookup'],
  input: z.object({
    inputs: z
      .array(z.unknown().meta({ title: 'List', widget: 'items', examples: ['{{ steps.users.body }}'] }))
      .min(1)
      .meta({ title: 'Lists', description: 'A list from a skipped step counts as empty' }),
    mode: z
      .enum(['append', 'position', 'field'])
      .default('append')
      .meta({
        title: 'Mode',
        labels: {
          append: 'One list after another',
          position: 'Pair items by position',
          field: 'Match items by a field',
        },
      }),
    unmatched: z
      .enum(['keep', 'discard'])
      .default('keep')
      .meta({ title: 'Positions that some lists lack', showWhen: { mode: ['position'] } }),
    field: z
      .string()
      .min(1)
      .default('id')
      .meta({
        title: 'Field',
        description: 'A name, or a path such as user.id',
        widget: 'item-field',
        list: 'inputs.0',
        ...byField,
      }),
    otherField: z
      .string()
      .min(1)
      .optional()
      .meta({
        title: 'Field in the later lists',
        description: 'When it has another name there',
        widget: 'item-field',
        list: 'inputs.1',
        ...byField,
      }),
    join: z
      .enum(['inner', 'left', 'right', 'full'])
      .default('inner')
      .meta({
        title: 'Join',
        labels: {
          inner: 'Only items that match',
          left: 'All of the first list',
          right: 'All of the later lists',
          full: 'All items of every list',
        },
        ...byField,
      }),
  }),
  output: z.object({ items: z.array(z.unknown()), count: z.number() }),
});
