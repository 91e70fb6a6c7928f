import type { MiddlewareHandler } from 'hono';
import { COMMON_HEADERS, DEFAULT_POLICY, ORIGIN_WIDE_HEADERS, WEBHOOK_POLICY } from './policies.ts';

const POLICY = 'content-security-policy';
const DEFAULTS = Object.entries({ ...COMMON_HEADERS, [POLICY]: DEFAULT_POLICY, 'cache-control': 'no-store' });

export const securityHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  if (context.res.status === 101) return;
  // A copy, since the headers of a redirect or of a fetched answer cannot be changed.
  const response = new Response(context.res.body, context.res);
  const { headers } = response;
  if (context.req.path.startsWith('/hooks/')) {
    // Policies add up, so one that the workflow sets can only tighten this.
    headers.append(POLICY, WEBHOOK_POLICY);
    for (const name of ORIGIN_WIDE_HEADERS) headers.delete(name);
  }
  for (const [name, value] of DEFAULTS) if (!headers.has(name)) headers.set(name, value);
  // Hono would otherwise copy the old answer's headers over the new one's.
  context.res = undefined;
  context.res = response;
};
