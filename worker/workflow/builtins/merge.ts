import { z } from 'zod';
import { defineBuiltin } from './define.ts';

const byField = { showWhen: { mode: ['field'] } };

export const mergeNode = defineBuiltin({
  type: 'flow/merge',
  label: 'Merge',
  description: 'Combines lists: one after another, by position, or by a matching field',
  input: z.object({
    inputs: z
      .array(z.unknown().meta({ title: 'List', examples: ['{{ steps.users.body }}'] }))
      .min(1)
      .meta({ title: 'Lists', description: 'A list from a skipped step counts as empty' }),
    mode: z.enum(['append', 'position', 'field']).default('append').meta({ title: 'Mode' }),
    unmatched: z
      .enum(['keep', 'discard'])
      .default('keep')
      .meta({ title: 'Positions that some lists lack', showWhen: { mode: ['position'] } }),
    field: z
      .string()
      .min(1)
      .default('id')
      .meta({ title: 'Field', description: 'A name, or a path such as user.id', ...byField }),
    otherField: z
      .string()
      .min(1)
      .optional()
      .meta({ title: 'Field in the later lists', description: 'When it has another name there', ...byField }),
    join: z
      .enum(['inner', 'left', 'right', 'full'])
      .default('inner')
      .meta({ title: 'Join', ...byField }),
  }),
  output: z.object({ items: z.array(z.unknown()), count: z.number() }),
});
