import { z } from 'zod';
import { flattenField } from '../each.ts';
import { limits } from '../limits.ts';
import { BODY_PORT } from '../node-type.ts';
import { checkCondition, conditionField } from './condition.ts';
import { defineBuiltin, durationField } from './define.ts';

const collect = z.unknown().optional().meta({
  title: 'Collect',
  description: 'Evaluated after each pass. The values become the results',
  templates: 'pass',
});
const output = z.object({ results: z.array(z.unknown()) });
const ports = [BODY_PORT, 'done'];

export const loopNode = defineBuiltin({
  type: 'flow/loop',
  label: 'Loop',
  description: 'Runs its body for each item of a list',
  keywords: ['for each', 'iterate', 'batch'],
  input: z.object({
    items: z.array(z.unknown()).meta({ title: 'Items', examples: ['{{ trigger.items }}'] }),
    collect,
    flatten: flattenField,
    concurrency: z.int().min(1).max(limits.loopConcurrency).default(1).meta({ title: 'Passes at a time' }),
    batchSize: z
      .int()
      .min(1)
      .optional()
      .meta({ title: 'Batch size', description: 'When set, loop.item is a list of this many items' }),
  }),
  output,
  ports,
});

export const repeatNode = defineBuiltin({
  type: 'flow/repeat',
  label: 'Repeat',
  description: 'Runs its body until a condition holds',
  keywords: ['while', 'until', 'poll'],
  input: z.object({
    until: conditionField('Until', 'pass'),
    delay: durationField('Delay between passes').optional(),
    max: z
      .int()
      .min(1)
      .max(limits.stepsPerRun)
      .default(100)
      .meta({ title: 'Most passes', description: 'The step fails past this' }),
    collect,
    flatten: flattenField,
  }),
  output,
  ports,
  check: (config) => checkCondition(config.until, ['until']),
});
