import { env } from 'cloudflare:workers';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { database } from '../../store/database.ts';
import { HOUR_MS, rollUpUntil } from '../../store/run-stats.ts';
import { api, create, finish, listAll, ok, reaches, save } from '../../testing/app.ts';
import { node, set, workflow } from '../../testing/documents.ts';
import { indexRow, indexRun, rewindWatermark, totalsOf } from '../../testing/run-index.ts';
import { readStats } from './stats.ts';

const start = (id, input) => ok('POST', `/workflows/${id}/runs`, { input });
const countsOf = async (id, range = 'day') =>
  totalsOf((await ok('GET', `/stats?range=${range}&workflows=${id}`)).workflows[0].buckets);
const expectCounts = (id, counts) => expect.poll(() => countsOf(id)).toMatchObject(counts);

test('real runs are counted once, before and after a roll-up and a retry', async () => {
  const id = await create(workflow({ greet: set('Hi {{ trigger.name }}') }, 'start -> greet'));
  await finish(await start(id, { name: 'there' }));
  const failed = await finish(await start(id, {}));
  await finish(await ok('POST', `/workflows/${id}/steps/greet/test`, { input: { name: 'a test' } }));
  await expect.poll(() => listAll(`/runs?workflow=${id}`)).toHaveLength(3);
  await expectCounts(id, { succeeded: 1, failed: 1 });

  await rollUpUntil(env.DB, Date.now() + 1);
  expect(await countsOf(id)).toMatchObject({ succeeded: 1, failed: 1 });

  await save(id, workflow({ greet: set('Hi') }, 'start -> greet'));
  await finish(await ok('POST', `/runs/${failed.id}/retry`, { version: 'draft' }));
  await expectCounts(id, { succeeded: 2, failed: 0 });
  await rollUpUntil(env.DB, Date.now() + 1);
  for (const range of ['day', 'week', 'month'])
    expect(await countsOf(id, range)).toMatchObject({ succeeded: 2, failed: 0 });
});

test('the figures match the index through any order of ends, retries, late rows and roll-ups', async () => {
  const now = Date.now();
  const time = fc.integer({ min: 0, max: 20 }).map((hours) => now - hours * HOUR_MS);
  const change = fc.record({
    run: fc.nat(2),
    status: fc.constantFrom('succeeded', 'failed', 'cancelled', 'running'),
    endedAt: time,
  });
  const events = fc.array(fc.oneof({ arbitrary: change, weight: 2 }, fc.record({ rollUp: time })), {
    minLength: 8,
    maxLength: 14,
  });
  const createdAt = now - 21 * HOUR_MS;

  await fc.assert(
    fc.asyncProperty(events, async (sequence) => {
      const workspaceId = crypto.randomUUID();
      const rows = new Map();
      await rewindWatermark();
      for (const [revision, event] of sequence.entries()) {
        if (event.rollUp) await rollUpUntil(env.DB, event.rollUp);
        else {
          const { run, status } = event;
          const endedAt = status === 'running' ? null : event.endedAt;
          rows.set(run, indexRow({ id: workspaceId + run, workspaceId, status, revision, createdAt, endedAt }));
          await indexRun(database(env), rows.get(run));
        }
        const stats = await readStats(env.DB, workspaceId, { range: 'day', workflows: ['flow'] }, now);
        for (const { longestMs: _, ...bucket } of [...stats.overall, ...stats.workflows[0].buckets]) {
          const from = Date.parse(bucket.start);
          const ended = [...rows.values()].filter(({ endedAt }) => endedAt >= from && endedAt < from + HOUR_MS);
          const count = (wanted) => ended.filter(({ status }) => status === wanted).length;
          expect(bucket).toEqual({
            start: bucket.start,
            succeeded: count('succeeded'),
            failed: count('failed'),
            cancelled: count('cancelled'),
            totalMs: ended.reduce((total, { endedAt }) => total + endedAt - createdAt, 0),
          });
        }
      }
      await env.DB.prepare('delete from runs where workspace_id = ?').bind(workspaceId).run();
    }),
    { numRuns: 25 },
  );
});

test('each workflow has its latest run, whatever its status', async () => {
  const id = await create(workflow({ wait: node('flow/wait-event', { event: 'go' }) }, 'start -> wait'));
  await ok('POST', `/runs/${(await start(id)).id}/cancel`);
  const latest = await start(id);
  const listed = async () => (await listAll('/latest-runs')).filter((run) => run.workflow === id);
  await expect.poll(listed).toMatchObject([{ id: latest.id, status: 'waiting' }]);
});

test('clearing deletes the ended runs alone, and the dashboard still counts them', async () => {
  const id = await create(workflow({ wait: node('flow/wait-event', { event: 'go' }) }, 'start -> wait'));
  const [ended, waiting] = [await start(id), await start(id)];
  await ok('POST', `/runs/${ended.id}/cancel`);
  await reaches(waiting, 'waiting');
  await expect.poll(() => listAll(`/runs?workflow=${id}`)).toHaveLength(2);
  await expectCounts(id, { cancelled: 1 });

  expect(await ok('DELETE', `/workflows/${id}/runs`)).toEqual({ cleared: 1, more: false });
  expect((await api('GET', `/runs/${ended.id}`)).status).toBe(404);
  expect(await listAll(`/runs?workflow=${id}`)).toMatchObject([{ id: waiting.id }]);
  expect(await countsOf(id)).toMatchObject({ cancelled: 1 });
});

test.each([
  ['range=year', '"day", "week", "month"'],
  [`workflows=${'a,'.repeat(51)}`, 'at most 50 workflows'],
])('a bad query is refused with the cause', async (query, cause) => {
  const { status, json } = await api('GET', `/stats?${query}`);
  expect(status).toBe(400);
  expect(json.error.issues[0].message).toContain(cause);
});
