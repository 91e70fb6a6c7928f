import { expect, test } from 'vitest';
import { answerReader } from './structured.ts';

test("no answer can stall a schema's pattern", async () => {
  const read = await answerReader({ properties: { name: { type: 'string', pattern: '^(\\w+\\s?)*$' } } }, 10);
  expect(read('{"name":"Ada L"}')).toEqual({ name: 'Ada L' });
  expect(() => read(`{"name":"${'a'.repeat(200)}!"}`)).toThrow(/does not follow the schema at "name"/);
});
