import { Refusal } from '../../workflow/refusal.ts';

const PREFLIGHT_KEPT_SECONDS = '600';

export const isPreflight = ({ method, headers }: Request) =>
  method === 'OPTIONS' && headers.has('origin') && headers.has('access-control-request-method');

/** Empty unless the trigger allows the request's origin. Credentials are never allowed, so no cookie comes along. */
export function corsHeaders(request: Request, allowed: readonly string[] = []): Record<string, string> {
  const origin = request.headers.get('origin');
  if (!origin || !(allowed.includes('*') || allowed.includes(origin))) return {};
  return {
    'access-control-allow-origin': allowed.includes('*') ? '*' : origin,
    'access-control-expose-headers': '*',
    vary: 'Origin',
  };
}

export function answerPreflight(request: Request, allowed: readonly string[] | undefined): Response {
  if (Object.keys(corsHeaders(request, allowed)).length === 0) {
    const origin = request.headers.get('origin');
    throw new Refusal('forbidden', `Pages from ${origin} may not call this webhook. Add it to the allowed origins`);
  }
  const headers = {
    'access-control-allow-methods': request.headers.get('access-control-request-method') ?? '',
    'access-control-allow-headers': request.headers.get('access-control-request-headers') ?? '',
    'access-control-max-age': PREFLIGHT_KEPT_SECONDS,
  };
  return new Response(null, { status: 204, headers });
}
