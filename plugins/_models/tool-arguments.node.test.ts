import { expect, test } from 'vitest';
import { describeWrongArguments } from './tool-arguments.ts';

const withField = (field) => ({ type: 'object', properties: { id: field } });
const RUNAWAY = withField({ type: 'string', pattern: '^(\\w+\\s?)*$' });
const hostile = { id: `${'a'.repeat(60)}!` };

test.each([
  [{}, { required: ['id'] }, /required property "id"/],
  [
    { id: [{ n: '1' }] },
    withField({ items: { properties: { n: { type: 'number' } } } }),
    /schema. At "id.0.n": [^.]*\. Expected "number"\.$/,
  ],
  [{ id: 'root' }, withField({ not: { const: 'root' } }), /At "id"/],
  [JSON.parse('{"id":12345678901234567891}'), withField({ type: 'integer' }), /too many digits/],
  [hostile, RUNAWAY, /does not match pattern/],
])('%j is refused', async (input, schema, message) => {
  expect(await describeWrongArguments(input, schema)).toMatch(message);
});

test('arguments that fit pass', async () => {
  expect(await describeWrongArguments({ id: 'two words', more: 1.5 }, RUNAWAY)).toBeUndefined();
});
