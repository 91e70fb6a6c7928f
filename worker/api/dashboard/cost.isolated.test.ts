import { applyD1Migrations } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { beforeAll, expect, test } from 'vitest';
import { database } from '../../store/database.ts';
import { DAY_MS, readBacklog } from '../../store/run-stats.ts';
import { findLatestRuns, listRuns, listRunsAwaitingApproval, searchRuns } from '../../store/runs.ts';
import { indexRow, indexRun, metered, totalsOf } from '../../testing/run-index.ts';
import { limits } from '../../workflow/limits.ts';
import { rollUpRuns } from './roll-up.ts';
import { readStats } from './stats.ts';

const RUNS = 100_000;
const PAGE = 50;
const WORKSPACE = 'busy';
const workflows = Array.from({ length: 20 }, (_, index) => `busy-${index}`);
const now = Date.now();

// One run every 24 seconds for 28 days. Of each 101: 5 failed, 1 cancelled and 3 waiting. The oldest alone is paused.
const FILL = `
  with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < ${RUNS}),
  made as (
    select n, ${now} - n * 24000 as at, case when n = ${RUNS} then 'paused' when n % 101 < 5 then 'failed'
      when n % 101 = 5 then 'cancelled' when n % 101 < 9 then 'waiting' else 'succeeded' end as status from numbers
  )
  insert into runs (id, workspace_id, workflow_id, "trigger", status, revision, created_at, ended_at, search_text)
  select printf('busy-%06d', n), '${WORKSPACE}', 'busy-' || (n % 20), 'trigger/manual', status, 1, at,
    iif(status in ('waiting', 'paused'), null, at + 500), printf('order %d.', n) from made`;

beforeAll(async () => {
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  await env.DB.prepare(FILL).run();
  for (let tick = 0; tick < 6; tick++) await rollUpRuns(env, now);
});

test('the meter sees a query that reads the table', async () => {
  const { read } = await metered(({ DB }) => DB.prepare('select sum(revision) from runs').first());
  expect(read).toBeGreaterThanOrEqual(RUNS);
});

test('the ticks have caught up, and one with little to count writes nothing', async () => {
  expect((await readBacklog(env.DB, 1000)).watermark).toBeGreaterThan(now - 3_600_000);
  const { read, written } = await metered((bindings) => rollUpRuns(bindings, now));
  expect(written).toBe(0);
  expect(read).toBeLessThan(1000);
});

test.each([
  ['overall', []],
  ['with 20 workflows', workflows],
])('the dashboard reads about a row for each point that it plots, %s', async (_name, ids) => {
  const { result, read } = await metered(({ DB }) => readStats(DB, WORKSPACE, { range: 'month', workflows: ids }, now));
  const { results } = await env.DB.prepare(
    'select status, count(*) as count from runs where workspace_id = ? and ended_at is not null group by 1',
  )
    .bind(WORKSPACE)
    .all();
  expect(totalsOf(result.overall)).toEqual(Object.fromEntries(results.map(({ status, count }) => [status, count])));
  expect(read).toBeLessThan(2 * 30 * (ids.length + 1));
});

const deep = `${now - 20 * DAY_MS}.busy-`;

test.each([
  [{}, undefined],
  [{}, deep],
  [{ status: 'failed' }, undefined],
  [{ status: 'paused' }, undefined],
  [{ status: 'queued' }, undefined],
  [{ status: 'succeeded', until: now - DAY_MS }, deep],
  [{ since: now - 25 * DAY_MS, until: now - 10 * DAY_MS }, undefined],
  [{ workflow: 'busy-3' }, undefined],
  [{ workflow: 'busy-3', status: 'cancelled' }, deep],
  [{ workflow: 'unknown' }, undefined],
])('a list filtered by %j reads at most a page of each status', async (filter, cursor) => {
  const { result, read } = await metered((bindings) =>
    listRuns(database(bindings), WORKSPACE, filter, { limit: PAGE, cursor }),
  );
  const { results } = await env.DB.prepare(
    `select id from runs where workspace_id = ?1 and status = coalesce(?2, status) and workflow_id = coalesce(?3, workflow_id)
     and created_at >= ?4 and created_at < ?5 order by created_at desc limit ${PAGE}`,
  )
    .bind(
      WORKSPACE,
      filter.status ?? null,
      filter.workflow ?? null,
      filter.since ?? 0,
      cursor ? Number.parseInt(cursor, 10) : (filter.until ?? now),
    )
    .all();
  expect(result.items.map(({ id }) => id)).toEqual(results.map(({ id }) => id));
  expect(read).toBeLessThanOrEqual((filter.status ? 1 : 7) * (PAGE + 2));
});

test.each([
  [{ text: '5000.' }, [5000, 15_000, 25_000, 35_000, 45_000, 55_000, 65_000, 75_000, 85_000, 95_000]],
  [{ text: 'order 5001.' }, [5001]],
  [{ text: 'order 100000.', workflow: 'busy-0' }, [100_000]],
  [{ text: '0001.', since: now - 25_000 * 24_000, until: now - 24_000 }, [10_001, 20_001]],
])('a search for %j finds each run once, and no request reads more than a stretch', async (filter, expected) => {
  const found = [];
  let mostRead = 0;
  for (let cursor; cursor !== null; ) {
    const page = { limit: PAGE, cursor };
    const { result, read } = await metered((bindings) => searchRuns(database(bindings), WORKSPACE, filter, page));
    found.push(...result.items.map(({ id }) => Number(id.slice(5))));
    mostRead = Math.max(mostRead, read);
    cursor = result.next;
  }
  expect(found).toEqual(expected);
  // Finding where the stretch ends reads at most its length for each status, and then the stretch is read.
  expect(mostRead).toBeLessThanOrEqual(8 * (limits.runsPerSearch + 2));
});

test('the latest runs and the approvals read a few rows', async () => {
  const latest = await metered((bindings) => findLatestRuns(database(bindings), workflows));
  expect(latest.result.map(({ id }) => Number(id.slice(5))).sort((a, b) => a - b)).toEqual(
    workflows.map((_, index) => index + 1),
  );
  expect(latest.read).toBeLessThan(25 * workflows.length);
  const approvals = await metered((bindings) =>
    listRunsAwaitingApproval(database(bindings), WORKSPACE, { limit: PAGE }),
  );
  expect(approvals.read).toBeLessThan(PAGE);
});

test('a run costs its row and four index entries, and nothing for the dashboard', async () => {
  const write = async (fields) => {
    const row = indexRow({
      workspaceId: WORKSPACE,
      createdAt: now,
      endedAt: Date.now(),
      title: '"A"',
      searchText: 'a',
      ...fields,
    });
    return (await metered((bindings) => indexRun(database(bindings), row))).written;
  };
  expect({
    quick: await write({ id: 'busy-quick', status: 'succeeded' }),
    sentAgain: await write({ id: 'busy-quick', status: 'succeeded' }),
    waits: await write({ id: 'busy-slow', status: 'waiting', endedAt: null }),
    thenEnds: await write({ id: 'busy-slow', status: 'failed', revision: 2 }),
  }).toEqual({ quick: 5, sentAgain: 0, waits: 5, thenEnds: 4 });
});
