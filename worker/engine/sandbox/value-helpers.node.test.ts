import { expect, test } from 'vitest';
import { expectType, mergeDeep, splitItems, toItems, toType } from './value-helpers.ts';

test.each([
  ['4', 'number', 4],
  [{ a: 1 }, 'string', '{"a":1}'],
  ['FALSE', 'boolean', false],
  ['[1]', 'array', [1]],
  ['null', 'json', null],
  [undefined, 'number', null],
])('%j as %s is %j', (value, type, result) => expect(toType(value, type)).toEqual(result));

test('a value of another type is refused, unless there is a fallback', () => {
  expect(() => toType('12,5', 'number')).toThrow('"12,5" is not a number');
  expect(() => toType('[1]', 'object')).toThrow('is not an object');
  expect(() => expectType('120', 'number')).toThrow('"120" is not a number');
  expect(toType('maybe', 'boolean', 'unknown')).toBe('unknown');
  expect(expectType(null, 'number')).toBeNull();
});

test('any value becomes items', () => {
  expect([[], { a: 1 }, 'text', null].map((value) => toItems(value))).toEqual([
    [],
    [{ a: 1 }],
    [{ data: 'text' }],
    [{}],
  ]);
  expect(splitItems(['a', { b: 1 }], 'tag')).toEqual([{ tag: 'a' }, { b: 1 }]);
  expect([null, 'one', { a: 1, b: 2 }].map((value) => splitItems(value))).toEqual([[], ['one'], [1, 2]]);
});

test('the second value wins a merge, at any depth', () => {
  expect(mergeDeep({ a: { b: 1, c: [1, 2] }, d: 1 }, { a: { c: [3] }, d: null })).toEqual({
    a: { b: 1, c: [3, 2] },
    d: null,
  });
});
