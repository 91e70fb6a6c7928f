const STATUS_NAMES = { 400: 'INVALID_ARGUMENT', 401: 'UNAUTHENTICATED', 403: 'PERMISSION_DENIED', 404: 'NOT_FOUND' };

/** An error as Google's APIs send it. */
export const googleError = (code, message, reason = 'badRequest') =>
  Response.json(
    { error: { code, message, status: STATUS_NAMES[code], errors: [{ message, reason }] } },
    { status: code },
  );

/** Ends the handling of a request with that error. */
export function refuse(code, message, reason) {
  throw googleError(code, message, reason);
}

/** One page of a list. The token is the position, and a page never has more than `most`, whatever is asked for. */
export function pageOf(items, token, size, most) {
  const start = Number(token ?? 0);
  if (!Number.isInteger(start)) refuse(400, 'Invalid page token');
  const end = start + Math.min(Number(size ?? 100), most);
  return { items: items.slice(start, end), nextPageToken: end < items.length ? String(end) : undefined };
}
