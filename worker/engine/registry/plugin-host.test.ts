import { env } from 'cloudflare:workers';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { fakeService, never } from '../../testing/service.ts';
import { pluginHost } from './plugin-host.ts';

const http = () => pluginHost(env, (url, init) => fetch(url, init)).http();

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  // The runtime's own timer, made visible to the fake clock.
  vi.spyOn(AbortSignal, 'timeout').mockImplementation((ms) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error('timed out')), ms);
    return controller.signal;
  });
});
afterEach(() => vi.useRealTimers());

test.each([
  ['is read', { ok: true }, (url) => http().json({ url }, z.object({ ok: z.literal(true) }))],
  ['is never read', { ok: true }, (url) => http().send({ url })],
  ['has no body', 204, (url) => http().send({ url })],
  ['is an error', 500, (url) => expect(http().send({ url })).rejects.toThrow(/answered 500/)],
  ['never comes', 200, () => expect(http().send({ url: 'https://nobody.test' })).rejects.toThrow(/Could not reach/)],
])('no timer is left to keep the object awake when the answer %s', async (_, answer, call) => {
  await call(fakeService(() => answer).url);
  for (let turn = 0; turn < 20 && vi.getTimerCount() > 0; turn++) await scheduler.wait(1);
  expect(vi.getTimerCount()).toBe(0);
});

test('a call still ends after ten seconds', async () => {
  const arrived = Promise.withResolvers();
  const { url } = fakeService(() => {
    arrived.resolve();
    return never();
  });
  const refused = expect(http().send({ url })).rejects.toThrow(/timed out/);
  await arrived.promise;
  vi.advanceTimersByTime(10_000);
  await refused;
});
