import { expect, onTestFinished, test } from 'vitest';
import { startInstance } from '../../scripts/testing/instance.ts';
import { startPostgres } from '../../scripts/testing/postgres.ts';
import { node, workflow } from '../testing/documents.ts';
import { makeWorkspace } from './testing/projects.ts';
import { runtimes } from './testing/runtimes.ts';

test('the PostgreSQL steps and a split CSV give on Node what they give on the engine', {
  timeout: 600_000,
}, async () => {
  const [app, database, workspace] = await Promise.all([startInstance(), startPostgres(), makeWorkspace()]);
  onTestFinished(() => Promise.all([app.stop(), database.stop(), workspace.remove()]));
  await app.api('POST', '/connections', { name: 'shop', type: 'postgres', values: { url: database.url } });

  const step = (slug, config) => node(`postgres/${slug}`, config, { connection: 'shop' });
  const nodes = {
    create: step('query', { sql: 'drop table if exists stock; create table stock (sku text primary key, qty int)' }),
    split: node('data/split-csv', { source: 'sku;qty\na;5\nb;\nc;1', rowsPerPart: 2 }),
    part: node('data/parse-csv', { source: '{{ steps.split.parts[0] }}' }),
    add: step('insert', { table: 'stock', rows: '{{ steps.part.rows }}' }),
    change: step('update', { table: 'stock', rows: { sku: 'b', qty: '{{ steps.add.count * 5 }}' } }),
    merge: step('upsert', {
      table: 'stock',
      rows: [
        { sku: 'a', qty: 6 },
        { sku: 'd', qty: 8 },
      ],
    }),
    find: step('select', { table: 'stock', where: [{ column: 'qty', operator: 'greaterThan', value: 7.5 }] }),
    most: step('query', { sql: 'select greatest({{ steps.find.rows[0].qty }}, {{ 9 }}) as most' }),
  };
  const output = '{{ [steps.find.rows, steps.most.rows] }}';
  const id = await app.publish(workflow(nodes, ['start', ...Object.keys(nodes)].join(' -> '), { output }));
  const expected = {
    status: 'succeeded',
    output: [
      [
        { sku: 'b', qty: 10 },
        { sku: 'd', qty: 8 },
      ],
      [{ most: 10 }],
    ],
  };

  const run = await app.api('POST', `/workflows/${id}/runs`, { input: {} });
  expect(await app.api('GET', `/runs/${run.id}?wait=110`)).toMatchObject(expected);
  const folder = await workspace.download(app, id, 'node', 'postgres');
  expect(await runtimes.node(workspace, [], { SHOP_URL: database.url }).run(folder, {})).toEqual(expected);
  expect(await workspace.typeErrors([folder])).toBe('');
});
