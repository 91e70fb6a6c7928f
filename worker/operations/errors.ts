import { BodyError } from '../../plugins/_sdk/index.ts';
import type { ApiErrorBody } from '../shapes/common.ts';
import { isTransient } from '../store/transient.ts';
import { isRefusal, REFUSAL_STATUS, Refusal } from '../workflow/refusal.ts';

function asRefusal(error: unknown): Refusal | undefined {
  if (isRefusal(error)) return error;
  if (error instanceof BodyError) return new Refusal(error.tooLarge ? 'too_large' : 'bad_request', error.message);
  return isTransient(error) ? new Refusal('unavailable', 'Storage is briefly unavailable. Try again') : undefined;
}

export function toErrorResponse(error: unknown): Response {
  const refusal = asRefusal(error);
  if (!refusal) {
    // Drizzle's own message quotes the query's parameters, which are users' data.
    console.error('A request failed', error instanceof Error && 'query' in error ? error.cause : error);
    const body: ApiErrorBody = {
      error: { code: 'internal', message: "Something went wrong on our side. The server's log has the cause" },
    };
    return Response.json(body, { status: 500 });
  }
  const { code, message, issues } = refusal;
  const headers = code === 'unauthorized' ? { 'www-authenticate': 'Bearer' } : undefined;
  return Response.json({ error: { code, message, issues } } satisfies ApiErrorBody, {
    status: REFUSAL_STATUS[code],
    headers,
  });
}
