import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { database } from '../../store/database.ts';
import { dueSchedules } from '../../store/schedules.ts';
import { listAll, ok, publish, reaches, save } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { logWith } from '../testing/hooks.ts';
import { Scheduler } from './scheduler.ts';
import { fireDueSchedules } from './tick.ts';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

const iso = (time) => new Date(time).toISOString();
const hourly = (config) => node('trigger/schedule', { cron: '0 * * * *', ...config });

/** Fires the ticks, and resolves once the scheduler has worked them off. */
async function tick(...times) {
  await Promise.all(times.map((time) => fireDueSchedules(env, time)));
  const backlog = () =>
    runInDurableObject(env.SCHEDULER.getByName('all'), (_, { storage }) => [...storage.kv.list()].length);
  await expect.poll(backlog, { timeout: 110_000 }).toBe(0);
}

async function schedule(nodes, chains) {
  const document = workflow(nodes, chains);
  const id = await publish(document);
  onTestFinished(() => ok('DELETE', `/workflows/${id}`));
  const { nextAt } = await ok('GET', `/workflows/${id}/triggers/t`);
  return { id, document, first: Date.parse(nextAt) };
}

/** Each entry of the log as its run's scheduled time or "skipped", and its reason. */
async function historyOf(id, count) {
  const describe = async ({ id: entry, runId, reason }) => [
    runId ? (await ok('GET', `/deliveries/${entry}/sample`)).output.scheduledAt : 'skipped',
    reason,
  ];
  return Promise.all((await logWith(count, id, 't')).map(describe));
}

test('an instant starts one run, through a double tick, a publish and a crash before the schedule moved on', async () => {
  const { id, document, first } = await schedule({ t: hourly() });
  await tick(first - MINUTE);
  await save(id, { ...document, name: 'Published again' });
  await ok('POST', `/workflows/${id}/publish`);
  await tick(first, first);
  await env.DB.prepare('update schedules set next_at = ? where workflow_id = ?').bind(first, id).run();
  await tick(first + MINUTE);
  await tick(first + HOUR);
  expect(await historyOf(id, 2)).toEqual([
    [iso(first), null],
    [iso(first + HOUR), null],
  ]);
  expect(await listAll(`/runs?workflow=${id}`)).toHaveLength(2);
});

test('after downtime a schedule catches up once or skips, and says so', async () => {
  const { id: catching, first } = await schedule({ t: hourly() });
  const { id: skipping } = await schedule({ t: hourly({ missed: 'skip' }) });
  const missed = `The times from ${iso(first)} to ${iso(first + 5 * HOUR)} were missed`;
  await tick(first + 5 * HOUR + 30 * MINUTE);
  expect(await historyOf(catching, 1)).toEqual([[iso(first + 5 * HOUR), `${missed}, and caught up with this run`]]);
  await tick(first + 7 * HOUR + MINUTE);
  expect(await historyOf(skipping, 2)).toEqual([
    ['skipped', `${missed}, and skipped`],
    [iso(first + 7 * HOUR), `${iso(first + 6 * HOUR)} was missed before this run`],
  ]);
});

test('an overlap is skipped only where the trigger says so', async () => {
  const wait = node('flow/wait-event', { event: 'go' });
  const { id: skipping, first } = await schedule({ t: hourly({ overlap: 'skip' }), wait }, 't -> wait');
  const { id: allowing } = await schedule({ t: hourly(), wait }, 't -> wait');
  await tick(first);
  const [{ runId }] = await logWith(1, skipping, 't');
  await tick(first + HOUR);
  await ok('POST', `/runs/${runId}/events/go`);
  await reaches({ id: runId }, 'succeeded');
  await tick(first + 2 * HOUR);
  expect((await historyOf(skipping, 3)).slice(1)).toEqual([
    ['skipped', expect.stringContaining(runId)],
    [iso(first + 2 * HOUR), null],
  ]);
  expect((await logWith(3, allowing, 't')).filter(({ runId: started }) => started)).toHaveLength(3);
});

test('times that pass while a workflow is off are not caught up, unlike those while the instance is', async () => {
  const { id, first } = await schedule({ t: hourly() });
  await ok('PATCH', `/workflows/${id}`, { enabled: false });
  await tick(first);
  await ok('PATCH', `/workflows/${id}`, { enabled: true });
  await fireDueSchedules({ ...env, RUNNEL_TRIGGERS_OFF: 'true' }, first + HOUR);
  await tick(first + HOUR + 10 * MINUTE);
  expect(await historyOf(id, 1)).toEqual([
    [iso(first + HOUR), `${iso(first + HOUR)} was missed, and caught up with this run`],
  ]);
});

test("schedules that are due together all start, within the Free plan's queries, and a tick reads none that is not due", async () => {
  const many = Object.fromEntries(Array.from({ length: 99 }, (_, index) => [`t${index}`, hourly()]));
  const { id, first } = await schedule({ t: hourly(), ...many });
  const { sql, params } = dueSchedules(database(env), 0, 1).toSQL();
  expect(
    (
      await env.DB.prepare(sql)
        .bind(...params)
        .all()
    ).meta.rows_read,
  ).toBeLessThanOrEqual(1);

  // Runs have a budget of their own, so only the scheduler's statements count. A batch is one query.
  const prepare = vi.spyOn(Object.getPrototypeOf(env.DB.prepare('select 1')), 'raw');
  const perAlarm = [];
  const { alarm } = Scheduler.prototype;
  vi.spyOn(Scheduler.prototype, 'alarm').mockImplementation(async function counted() {
    const before = prepare.mock.calls.length;
    await alarm.call(this);
    perAlarm.push(prepare.mock.calls.length - before);
  });
  await tick(first);
  expect(perAlarm.reduce((sum, count) => sum + count, 0)).toBeGreaterThanOrEqual(100);
  expect(Math.max(...perAlarm)).toBeLessThan(50);
  await expect.poll(async () => (await listAll(`/runs?workflow=${id}`)).length).toBe(100);
});
