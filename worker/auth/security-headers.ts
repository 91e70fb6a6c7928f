import type { MiddlewareHandler } from 'hono';
import { COMMON_HEADERS, DEFAULT_POLICY, WEBHOOK_POLICY } from './policies.ts';

const POLICY = 'content-security-policy';

export const securityHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  if (context.res.status === 101) return;
  // A copy, since the headers of a redirect or of a fetched answer cannot be changed.
  const response = new Response(context.res.body, context.res);
  const { headers } = response;
  for (const [name, value] of Object.entries(COMMON_HEADERS)) headers.set(name, value);
  if (!headers.has('cache-control')) headers.set('cache-control', 'no-store');
  if (context.req.path.startsWith('/hooks/')) {
    // Policies add up, so one that the workflow sets can only tighten this.
    headers.append(POLICY, WEBHOOK_POLICY);
    headers.delete('set-cookie');
  } else if (!headers.has(POLICY)) {
    headers.set(POLICY, DEFAULT_POLICY);
  }
  // Hono would otherwise copy the old answer's headers over the new one's.
  context.res = undefined;
  context.res = response;
};
