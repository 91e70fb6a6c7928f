import { expect, inject, test } from 'vitest';
import { connect } from '../../testing/app.ts';
import { n8nFile, n8nNode } from './testing/files.ts';
import { itemsFrom } from './testing/runs.ts';

test('items are inserted, updated, upserted and selected in a real table', async () => {
  const credentials = { postgres: { name: await connect('postgres', { url: inject('postgresUrl') }) } };
  const table = `orders_${crypto.randomUUID().slice(0, 8)}`;
  const run = (items, parameters) =>
    itemsFrom(items, n8nFile({ Node: n8nNode('postgres', 2.6, parameters, { credentials }) }, 'In > Node'));
  const columns = { mappingMode: 'autoMapInputData', matchingColumns: ['id'] };
  const [ann, bo, cy] = ["Ann O'Hara", 'Bo', 'Cy'].map((name, index) => ({ id: index + 1, name }));

  await run([{}], { operation: 'executeQuery', query: `create table ${table} (id int primary key, name text)` });
  expect(await run([ann, { id: 2 }], { table, columns })).toEqual([ann, { id: 2, name: null }]);
  expect(await run([bo], { operation: 'update', table, columns })).toEqual([bo]);
  expect(await run([ann, cy], { operation: 'upsert', table, columns })).toEqual([ann, cy]);
  const where = { values: [{ column: 'id', condition: '>', value: '={{ $json.after }}' }] };
  expect(await run([{ after: 1 }], { operation: 'select', table, where })).toEqual([bo, cy]);
});
