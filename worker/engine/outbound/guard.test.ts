import { expect, test } from 'vitest';
import { api, connect, ok, run, stepsOf } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { useSettings } from '../../testing/settings.ts';
import { guardedFetch } from './guard.ts';

// The services here exist in this process only, so not even a failing test sends anything.

const REFUSAL = /is a private address/;
const privateService = () => fakeService(undefined, `${crypto.randomUUID()}.localhost`);
const get = (url) => run(workflow({ a: node('http/request', { url }) }, 'start -> a'));

test('a private host is called unless the instance blocks them', async () => {
  const inside = privateService();
  expect((await get(inside.url)).status).toBe('succeeded');

  useSettings({ RUNNEL_BLOCK_PRIVATE: 'true' });
  const refused = await get(inside.url);
  expect((await stepsOf(refused)).a).toMatchObject({ attempts: 1, error: { message: expect.stringMatching(REFUSAL) } });
  expect(inside.calls).toHaveLength(1);
});

test('a redirect, a connection test and a list of options are blocked too', async () => {
  useSettings({ RUNNEL_BLOCK_PRIVATE: 'true' });
  const inside = privateService();
  const outside = fakeService(() => Response.redirect(inside.url, 302));
  const connection = await connect('slack', { apiKey: 'xoxb-guard', baseUrl: inside.url });

  expect((await get(outside.url)).error.message).toMatch(REFUSAL);
  expect((await ok('POST', `/connections/${connection}/test`)).message).toMatch(REFUSAL);
  const options = await api('POST', '/options', { type: 'slack/send-message', field: 'channel', connection });
  expect(options.json.error.message).toMatch(REFUSAL);
  expect([outside.calls.length, inside.calls.length]).toEqual([1, 0]);
});

test('where names can be looked up, one with any private address is blocked', async () => {
  const service = fakeService();
  const resolvingTo = (addresses) => ({
    RUNNEL_BLOCK_PRIVATE: 'TRUE',
    RESOLVER: { fetch: async () => Response.json(addresses) },
  });
  await expect(guardedFetch(resolvingTo(['8.8.8.8', '::1']), service.url)).rejects.toThrow(REFUSAL);
  await expect(guardedFetch(resolvingTo([]), service.url)).rejects.toThrow(/No address/);
  expect(service.calls).toEqual([]);
  expect((await guardedFetch(resolvingTo(['8.8.8.8']), service.url)).status).toBe(200);
});
