import { expect, inject, test } from 'vitest';
import { makeWorkspace } from '../../testing/accounts.ts';
import { ok } from '../../testing/app.ts';
import { fakeService } from '../../testing/service.ts';
import { action, importOne, oldFile, said, send } from './testing/files.ts';

test('templates in SQL, inside quotes or not, become parameters', async () => {
  const { headers } = await makeWorkspace();
  await ok('POST', '/connections', { name: 'db', type: 'postgres', values: { url: inject('postgresUrl') } }, headers);
  const out = fakeService();
  const dbQuery = `select '{{@t:T.who}}' as who, '%{{@t:T.who}}%' as pattern, {{@t:T.n}} + 1 as n, '{{@t:T.no}}' as empty`;
  const nodes = { q: action('Database Query', { dbQuery }), out: send(out.url, '[{{@q:Q.rows.0}}, {{@q:Q.count}}]') };
  const [{ id }] = (await ok('POST', '/import', oldFile(nodes, 't > q > out'), headers)).items;
  const who = "O'Brien'; select 1; --";
  expect((await ok('POST', `/workflows/${id}/runs?wait=100`, { input: { who, n: 1 } }, headers)).error).toBeNull();
  expect(out.calls[0].json).toEqual([{ who, pattern: `%${who}%`, n: 2, empty: '' }, 1]);
});

test('SQL that data would have to write is reported', async () => {
  const reportOn = async (dbQuery) =>
    (await importOne(oldFile({ q: action('Database Query', { dbQuery }) }, 't > q'))).report;
  expect(said((await reportOn('select * from {{@t:T.table}}')).attention)).toMatch(/name a table/);
  expect(said((await reportOn('{{@t:T.sql}}')).blocked)).toMatch(/data is never run as SQL/);
});
