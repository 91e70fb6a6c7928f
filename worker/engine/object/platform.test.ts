import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { describe, expect, test, vi } from 'vitest';
import { FIRST_WORKSPACE } from '../../store/accounts.ts';
import {
  api,
  begin,
  create,
  finish,
  listAll,
  ok,
  outputOf,
  publish,
  reaches,
  run,
  stepsOf,
} from '../../testing/app.ts';
import { node, post, quickRetry, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { useSettings } from '../../testing/settings.ts';
import { callRun } from '../client/runs.ts';
import { RunObject } from './run-object.ts';

// Production's limits and faults, which local workerd does not have.

/** Counts calls as the platform does: afresh in each invocation of the run's object. */
function perInvocation(limit) {
  const counter = { used: 0, spend: () => ++counter.used <= limit };
  const { alarm } = RunObject.prototype;
  vi.spyOn(RunObject.prototype, 'alarm').mockImplementation(function () {
    counter.used = 0;
    return alarm.call(this);
  });
  return counter;
}

/** Makes every other call of a binding's method fail as the platform's passing errors do. */
function flaky(prototype, method, message) {
  const original = prototype[method];
  const faults = { count: 0 };
  let calls = 0;
  vi.spyOn(prototype, method).mockImplementation(function (...values) {
    if (++calls % 2 === 0) return original.apply(this, values);
    faults.count++;
    return Promise.reject(new Error(message));
  });
  return faults;
}

describe('limits', () => {
  test('a loop of calls and redirects stays within 50 subrequests in each invocation', async () => {
    const subrequests = perInvocation(50);
    const service = fakeService(({ url }) => {
      if (!subrequests.spend()) return 400;
      return url.pathname === '/' ? new Response(null, { status: 307, headers: { location: '/moved' } }) : 200;
    });
    await outputOf(
      workflow(
        { l: node('flow/loop', { items: Array(90).fill(0), concurrency: 1 }), a: post(service.url) },
        'start -> l.each -> a',
      ),
    );
    expect(service.calls).toHaveLength(180);
  });

  test('no stored row nears 2 MB, whatever the size of the document, the input or an output', async () => {
    const wide = '語'.repeat(450_000);
    const nodes = {
      a: set(wide),
      b: set('{{ trigger }}'),
      c: set('{{ trigger.slice(0, 260000) }}'),
      f: node('flow/fail', { message: '{{ trigger }}' }),
    };
    const { id, status } = await run(workflow(nodes, 'start -> a -> b -> c -> f'), wide.repeat(3));
    const sizes = await runInDurableObject(env.RUNS.getByName(id), (_, state) =>
      Array.from(state.storage.kv.list(), ([key, value]) => 2 * (key.length + JSON.stringify(value).length)),
    );
    expect([status, Math.max(...sizes) < 600_000]).toEqual(['failed', true]);
    expect((await stepsOf({ id })).b.output).toBe(wide.repeat(3));
  });

  test('a seventh call waits for a connection before its attempt and its timeout begin, and holds up no other step', async () => {
    let answered = 0;
    const service = fakeService(async (_, count) => {
      while (count > answered) await scheduler.wait(10);
    });
    const nodes = {
      l: node('flow/loop', { items: Array(20).fill(0), concurrency: 20 }),
      a: post(service.url),
      w: node('flow/wait-event', { event: 'go' }),
      beside: set(1),
    };
    const started = await begin(workflow(nodes, 'start -> l.each -> a, start -> w -> beside'));
    const attempts = async () => Object.values(await stepsOf(started)).filter((step) => step.node === 'a').length;
    await expect.poll(() => service.calls.length).toBeGreaterThanOrEqual(6);
    await ok('POST', `/runs/${started.id}/events/go`);
    await expect.poll(async () => (await stepsOf(started)).beside?.status).toBe('succeeded');
    expect([service.calls.length, await attempts()]).toEqual([6, 6]);

    answered = 1;
    await expect.poll(() => service.calls.length).toBe(7);
    await ok('POST', `/runs/${started.id}/pause`);
    answered = 20;
    await expect.poll(async () => (await stepsOf(started)).l.progress.done).toBe(7);
    expect([service.calls.length, await attempts()]).toEqual([7, 7]);

    await ok('POST', `/runs/${started.id}/resume`);
    await reaches(started, 'succeeded');
    expect(service.calls).toHaveLength(20);
  });

  test('no more than 32 steps are in flight, however many calls are allowed', async () => {
    useSettings({ RUNNEL_CALLS_IN_FLIGHT: '100' });
    let [open, most] = [0, 0];
    const service = fakeService(async () => {
      most = Math.max(most, ++open);
      await scheduler.wait(5);
      open--;
    });
    await outputOf(
      workflow(
        { l: node('flow/loop', { items: Array(48).fill(0), concurrency: 48 }), a: post(service.url) },
        'start -> l.each -> a',
      ),
    );
    expect(most).toBeLessThanOrEqual(32);
    expect(service.calls).toHaveLength(48);
  });

  test('with the clock frozen, a long computation still hands over to an alarm, and ends', async () => {
    const alarms = vi.spyOn(RunObject.prototype, 'alarm');
    vi.spyOn(Date, 'now').mockReturnValue(Date.now());
    const nodes = {
      l: node('flow/loop', { items: Array(3000).fill(1), collect: '{{ steps.a }}' }),
      a: set('{{ loop.index }}'),
    };
    expect(await outputOf(workflow(nodes, 'start -> l.each -> a', { output: '{{ steps.l.results[2999] }}' }))).toBe(
      2999,
    );
    expect(alarms).toHaveBeenCalled();
  });
});

describe('faults', () => {
  test('passing errors of R2 lose no large value', async () => {
    const faults = ['put', 'get'].map((method) =>
      flaky(
        Object.getPrototypeOf(env.FILES),
        method,
        `${method}: We encountered an internal error. Please try again. (10001)`,
      ),
    );
    const large = 'x'.repeat(400_000);
    expect(
      await outputOf(
        workflow({ d: node('flow/delay', { for: '1ms' }), a: set('{{ trigger }}') }, 'start -> d -> a'),
        large,
      ),
    ).toEqual({ a: large });
    expect(faults.map(({ count }) => count > 0)).toEqual([true, true]);
  });

  test('a start whose answer is lost is made again, and is still one run', async () => {
    const service = fakeService();
    const { start } = RunObject.prototype;
    const starts = vi.spyOn(RunObject.prototype, 'start').mockImplementationOnce(async function (...values) {
      await start.apply(this, values);
      throw new Error('Network connection lost.');
    });
    expect((await run(workflow({ a: post(service.url) }, 'start -> a'))).status).toBe('succeeded');
    expect([starts.mock.calls.length, service.calls.length]).toEqual([2, 1]);
  });

  test('a call that is nested too deep is made again from an alarm', async () => {
    const child = await publish(workflow({ a: set(1) }, 'start -> a'));
    let isNested = true;
    const { alarm, find } = RunObject.prototype;
    vi.spyOn(RunObject.prototype, 'alarm').mockImplementation(function () {
      if (this.ctx.storage.kv.get('run')?.workflowId === parent) isNested = false;
      return alarm.call(this);
    });
    vi.spyOn(RunObject.prototype, 'find').mockImplementation(async function (...values) {
      if (!isNested) return find.apply(this, values);
      throw new Error('Subrequest depth limit exceeded. This request recursed through Workers too many times.');
    });
    const call = node('flow/run-workflow', { workflow: child }, quickRetry(2));
    const parent = await create(workflow({ call }, 'start -> call'));
    const ended = await ok('POST', `/workflows/${parent}/runs?wait=100`);
    expect([ended.status, (await stepsOf(ended)).call.retries]).toMatchObject([
      'succeeded',
      [{ message: expect.stringMatching(/depth limit/) }],
    ]);
  });

  test('a call that reaches an object with older code is made again', async () => {
    const { id } = await run(workflow({}));
    let calls = 0;
    const call = (object) => (++calls === 1 ? object.addedInTheNextRelease() : object.read(FIRST_WORKSPACE));
    expect(await callRun(env, id, call)).toMatchObject({ id });
  });

  test('while D1 is down a run goes on, and the index catches up afterwards', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const id = await create(workflow({ d: node('flow/delay', { for: '1ms' }) }, 'start -> d'));
    const outage = vi
      .spyOn(Object.getPrototypeOf(env.DB), 'batch')
      .mockRejectedValue(new Error('D1_ERROR: Network connection lost.'));
    expect((await ok('POST', `/workflows/${id}/runs?wait=100`)).status).toBe('succeeded');
    expect(await listAll(`/runs?workflow=${id}`)).toEqual([]);
    outage.mockRestore();
    await expect.poll(() => listAll(`/runs?workflow=${id}`)).toMatchObject([{ status: 'succeeded' }]);
  });

  test('a passing error of D1 does not reach the caller or a step', async () => {
    const id = await create(workflow({ a: set('{{ vars }}') }, 'start -> a'));
    const faults = flaky(
      Object.getPrototypeOf(env.DB.prepare('select 1')),
      'raw',
      'D1_ERROR: Network connection lost.',
    );
    expect((await ok('POST', `/workflows/${id}/runs?wait=100`)).status).toBe('succeeded');
    expect(faults.count).toBeGreaterThan(1);
  });

  test('a step that keeps killing its object fails, and an effect before it is not repeated', async () => {
    const service = fakeService();
    const nodes = {
      w: node('flow/wait-event', { event: 'go' }),
      a: post(service.url),
      fatal: set('{{ uuid() }}'),
      beside: set('{{ 1 + 1 }}'),
    };
    const started = await begin(workflow(nodes, 'start -> w -> a -> fatal, a -> beside'));
    let state;
    for (const method of ['read', 'sendEvent', 'alarm']) {
      const original = RunObject.prototype[method];
      vi.spyOn(RunObject.prototype, method).mockImplementation(function (...values) {
        if (this.ctx.id.name === started.id) state = this.ctx;
        return original.apply(this, values);
      });
    }
    vi.spyOn(console, 'error').mockImplementation(() => {});
    const kills = vi.spyOn(crypto, 'randomUUID').mockImplementation(() => state.abort('Out of memory'));

    await api('POST', `/runs/${started.id}/events/go`);
    await expect.poll(async () => (await api('GET', `/runs/${started.id}`)).json.status).toBe('failed');
    expect((await finish(started)).error).toEqual({
      node: 'fatal',
      message: expect.stringMatching(/stopped its run's object 3 times/),
    });
    expect([service.calls.length, (await stepsOf(started)).beside.status]).toEqual([1, 'succeeded']);
    expect(kills.mock.calls.length).toBeLessThan(10);
  });
});
