import { applyD1Migrations } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test, vi } from 'vitest';
import { HeavyWork } from '../../api/heavy-work.ts';
import { FIRST_WORKSPACE } from '../../store/accounts.ts';
import { tick } from '../../testing/app.ts';

const EXPIRED = 1300;

test("one tick clears a backlog of expired runs, and no invocation passes the Free plan's limit on calls", async () => {
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  await env.DB.prepare(
    `with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < ${EXPIRED})
     insert into runs (id, workspace_id, workflow_id, trigger, status, revision, created_at, ended_at)
     select printf('%024d', n), ?, 'old', 'trigger/manual', 'succeeded', 1, n, n from numbers`,
  )
    .bind(FIRST_WORKSPACE)
    .run();

  // The first count is the cron tick's own.
  const callsByInvocation = [0];
  const { clearBatch } = HeavyWork.prototype;
  vi.spyOn(HeavyWork.prototype, 'clearBatch').mockImplementation(function (...values) {
    callsByInvocation.push(0);
    return clearBatch.apply(this, values);
  });
  const clear = async () => ++callsByInvocation[callsByInvocation.length - 1] > 0;
  vi.spyOn(Object.getPrototypeOf(env.RUNS), 'getByName').mockImplementation(function (name) {
    return /^\d+$/.test(name) ? { clear } : this.get(this.idFromName(name));
  });

  await tick(Date.now());
  expect(await env.DB.prepare('select count(*) as left from runs').first('left')).toBe(0);
  expect(callsByInvocation).toEqual([0, 500, 500, 300]);
});
