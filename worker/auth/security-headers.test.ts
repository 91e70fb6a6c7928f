import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { publish, send } from '../testing/app.ts';
import { webhook, workflow } from '../testing/documents.ts';
import { securityHeaders } from './security-headers.ts';

test("the Worker's answers run no script and are not cached, refusals included", async () => {
  for (const path of ['/api/health', '/api/workflows', '/api/no-such-route']) {
    const { headers } = await send(path);
    expect(headers.get('content-security-policy'), path).toMatch(/^default-src 'none'(?!.*script-src)/);
    expect([headers.get('x-content-type-options'), headers.get('cache-control')], path).toEqual([
      'nosniff',
      'no-store',
    ]);
  }
});

test("a webhook's answer is sandboxed and sets no cookie, whatever headers its workflow chose", async () => {
  const id = await publish(workflow({ hook: webhook() }));
  expect((await send(`/hooks/${id}/hook`)).headers.get('content-security-policy')).toMatch(/\bsandbox\b/);

  const chosen = { 'content-security-policy': 'script-src *', 'set-cookie': 'runnel.session_token=mine' };
  const app = new Hono().use(securityHeaders).get('*', () => new Response('', { headers: chosen }));
  const { headers } = await app.request('/hooks/a/b');
  expect(headers.get('content-security-policy')).toMatch(/, sandbox(?!.*allow-same-origin)/);
  expect(headers.has('set-cookie')).toBe(false);
});
