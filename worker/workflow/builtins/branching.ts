import { z } from 'zod';
import { isObject } from '../json.ts';
import { ERROR_PORT } from '../node-type.ts';
import { checkCondition, conditionField } from './condition.ts';
import { defineBuiltin } from './define.ts';

export const conditionNode = defineBuiltin({
  type: 'flow/condition',
  label: 'Condition',
  description: 'Takes one of two branches',
  keywords: ['if', 'else', 'if else', 'when', 'branch', 'check', 'compare', 'decide'],
  input: z.object({ if: conditionField('If') }),
  output: z.object({ result: z.boolean() }),
  ports: ['true', 'false'],
  check: (config) => checkCondition(config.if, ['if']),
});

export const switchNode = defineBuiltin({
  type: 'flow/switch',
  label: 'Switch',
  description: 'Takes the branch of the first case that matches, or of every one',
  keywords: ['route', 'router', 'case', 'paths', 'branch'],
  input: z.object({
    cases: z
      .array(z.object({ port: z.string().min(1).meta({ title: 'Port', templates: 'none' }), if: conditionField('If') }))
      .min(1)
      .meta({ title: 'Cases', templates: 'lazy' }),
    match: z.enum(['first', 'all']).default('first').meta({ title: 'Match' }),
  }),
  output: z.object({ ports: z.array(z.string()) }),
  ports: ['default'],
  *check({ cases }) {
    for (const [index, item] of Array.isArray(cases) ? cases.entries() : []) {
      if (!isObject(item)) continue;
      if (item.port === 'default' || item.port === ERROR_PORT) {
        yield {
          field: `cases[${index}].port`,
          message: `The port "${item.port}" is taken. Give the case another name`,
        };
      }
      yield* checkCondition(item.if, ['cases', index, 'if']);
    }
  },
});

export const failNode = defineBuiltin({
  type: 'flow/fail',
  label: 'Fail',
  description: 'Fails with a message of your own',
  keywords: ['stop', 'error', 'throw', 'abort'],
  input: z.object({ message: z.string().default('The workflow reached a Fail step').meta({ title: 'Message' }) }),
  output: z.null(),
});
