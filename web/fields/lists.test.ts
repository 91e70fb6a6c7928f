import { expect, test } from 'vitest';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { parseDocument } from '../../worker/workflow/document.ts';
import { readMapping, writeMapping } from './mapping.ts';
import { listOf, pathFrom, readingItem, singleItemIn } from './references.ts';

test('picked fields become an expression that gives them, and is read back', () => {
  const fields = [
    { name: 'id', path: ['id'] },
    { name: 'home "town"', path: ['post address', 'city'] },
    { name: '__proto__', path: ['tags', '0'] },
  ];
  const expression = writeMapping(fields);
  const map = new Function('item', `return JSON.stringify(${expression})`);
  expect(map({ id: 1, 'post address': { city: 'Oslo' }, tags: ['a'] })).toBe(
    '{"id":1,"home \\"town\\"":"Oslo","__proto__":"a"}',
  );
  expect(map({ id: 2 })).toBe('{"id":2}');
  expect(readMapping(expression)).toEqual(fields);
});

test.each([
  'item.id',
  '{ a: item.a + 1 }',
  '{ ...item }',
  '{ a: item[index] }',
  '{ a: item.a }.a',
  '{ a: item.a /* why */ }',
  '{ a:',
])('the expression %s is not shown as fields', (expression) => expect(readMapping(expression)).toBeUndefined());

test('a value inside a list that is being gone through is named as the current item', () => {
  const nodes = { orders: node('flow/loop', { items: '{{ trigger.orders }}' }), inner: set(1), outer: set(1) };
  const document = parseDocument(workflow(nodes, 'start -> orders.each -> inner, orders.done -> outer'));
  const path = ['trigger', 'orders', 2, 'lines', 0, 'sku'];
  expect(pathFrom(path, { nodeId: 'outer' }, document)).toEqual(path);
  expect(pathFrom(path, { nodeId: 'inner' }, document)).toEqual(['loop', 'item', 'lines', 0, 'sku']);
  expect(pathFrom(path, { nodeId: 'inner', items: '{{ loop.item.lines }}' }, document)).toEqual(['item', 'sku']);
  expect(pathFrom(path, { nodeId: 'outer', items: '{{ trigger.orders.slice(1) }}' }, document)).toEqual(path);
  expect(listOf({ path, value: 'tea' })).toEqual(['trigger', 'orders']);
});

test('running for each item rewrites the references to that item, and no others', () => {
  const item = singleItemIn('x {{ trigger.id }} {{ trigger["the lines"][0].sku }}');
  expect(item).toEqual(['trigger', 'the lines', '0']);
  expect(singleItemIn('{{ steps["7"].name }}')).toBeUndefined();
  const config = {
    url: '/{{ trigger["the lines"][0].sku }}/{{ trigger?.["the lines"]?.[0]?.n * 2 }}',
    body: [{ other: '{{ trigger["the lines"][1].sku }}', text: 'trigger["the lines"][0]', count: 3 }],
  };
  expect(readingItem(config, item)).toEqual({ ...config, url: '/{{ item.sku }}/{{ item?.n * 2 }}' });
});
