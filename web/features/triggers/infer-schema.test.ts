import { Validator } from '@cfworker/json-schema';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { inferSchema } from './infer-schema.ts';

test('a field is required only if every item has it, and a null leaves its type open', () => {
  expect(inferSchema({ total: 1, note: null, items: [{ sku: 'a', gift: true }, { sku: 'b' }], tags: [] })).toEqual({
    type: 'object',
    required: ['total', 'items', 'tags'],
    properties: {
      total: { type: 'number' },
      note: {},
      tags: { type: 'array', items: {} },
      items: {
        type: 'array',
        items: {
          type: 'object',
          required: ['sku'],
          properties: { sku: { type: 'string' }, gift: { type: 'boolean' } },
        },
      },
    },
  });
});

test('any sample passes its own schema', () => {
  const sample = fc.anything({
    key: fc.constantFrom('a', 'b', 'c'),
    values: [fc.constantFrom(null, 1, 0.5, 'x', true)],
  });
  fc.assert(fc.property(sample, (value) => new Validator(inferSchema(value)).validate(value).valid));
});
