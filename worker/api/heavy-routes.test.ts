import { expect, test, vi } from 'vitest';
import { api } from '../testing/app.ts';
import { routes } from './app.ts';
import { HEAVY_ROUTES } from './heavy-routes.ts';
import { HeavyWork } from './heavy-work.ts';

test('every heavy route exists', () => {
  expect(routes.map(({ method, path }) => `${method} ${path}`)).toEqual(expect.arrayContaining([...HEAVY_ROUTES]));
});

test('an object serves a heavy route, checks its key, and is asked again after a reset', async () => {
  const served = vi.spyOn(HeavyWork.prototype, 'fetch');
  expect((await api('GET', '/runs')).status).toBe(200);
  expect(served).not.toHaveBeenCalled();

  expect((await api('GET', '/actions', undefined, {})).status).toBe(401);
  served.mockRejectedValueOnce(new Error('Durable Object reset because its code was updated.'));
  const { status, headers, json } = await api('GET', '/actions?limit=1');
  expect([status, json.items.length, headers.get('cache-control')]).toEqual([200, 1, 'no-store']);
  expect(served).toHaveBeenCalledTimes(3);
});
