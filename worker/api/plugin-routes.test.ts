import { env } from 'cloudflare:workers';
import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { toErrorResponse } from '../operations/errors.ts';
import { adminKey } from '../testing/app.ts';
import { routesOf } from './plugin-routes.ts';

function serve(access, handle, headers) {
  const [route] = routesOf({ name: 'demo', routes: [{ method: 'get', path: '/things/{id}', access, handle }] });
  const app = new Hono().get(route.path.replace('{id}', ':id'), route.serve).onError(toErrorResponse);
  return app.request('/plugins/demo/things/7', { headers }, env);
}

const echo = (request, { params, workspaceId, settings }) =>
  Response.json({ params, workspaceId, settings, headers: Object.fromEntries(request.headers) });

test("a route's access rule is applied, and the route sees no credential and none of the instance's keys", async () => {
  expect((await serve('read', echo)).status).toBe(401);
  const seen = await (await serve('read', echo, { ...adminKey, cookie: 'session=1' })).json();
  expect(seen).toMatchObject({ params: { id: '7' }, workspaceId: expect.any(String) });
  expect(seen.headers).toEqual({});
  expect(JSON.stringify(seen)).not.toMatch(/test-admin-key|for-tests|test-setup-token/);
});

test('an answer can set no cookie and run no script', async () => {
  const headers = { 'content-type': 'text/javascript', 'set-cookie': 'a=1', 'content-security-policy': 'script-src *' };
  const response = await serve('public', () => new Response('1', { status: 201, headers }));
  expect([response.status, Object.fromEntries(response.headers)]).toEqual([
    201,
    {
      'content-type': 'text/plain; charset=utf-8',
      'content-security-policy': expect.stringMatching(/^sandbox; default-src 'none'/),
      'x-content-type-options': 'nosniff',
    },
  ]);
});
