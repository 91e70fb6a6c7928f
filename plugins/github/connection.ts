import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

/** What GitHub asks for when it names no time. */
const LEAST_WAIT_MS = 60_000;

export const connection = defineConnection({
  type: 'github',
  label: 'GitHub',
  description: 'For Enterprise Server, set the base URL to https://HOST/api/v3',
  fields: serviceFields('https://api.github.com', 'Access token', {
    description: 'Needs access to what your steps use: issues, contents, pull requests or webhooks',
    example: 'github_pat_…',
  }),

  authorize(values, request) {
    bearer(values, request);
    // An HTTP step may ask for another form, such as a diff, or another version.
    const { headers } = request;
    if ((headers.get('accept') ?? 'application/json') === 'application/json')
      headers.set('accept', 'application/vnd.github+json');
    if (!headers.has('x-github-api-version')) headers.set('x-github-api-version', '2022-11-28');
  },

  errorMessage(body) {
    const fault = [textAt(body, 'errors.0.field'), textAt(body, 'errors.0.code')].filter(Boolean).join(' ');
    const detail = textAt(body, 'errors.0.message') ?? fault;
    return [textAt(body, 'message'), detail].filter(Boolean).join(': ') || undefined;
  },

  retryDelay({ status, headers, body }) {
    if (status !== 403 && status !== 429) return undefined;
    const isSpent = headers.get('x-ratelimit-remaining') === '0';
    const resetAt = Number(headers.get('x-ratelimit-reset')) * 1000;
    if (isSpent && resetAt > 0) return Math.max(0, resetAt - Date.now());
    const isLimited = isSpent || headers.has('retry-after') || /rate limit/i.test(textAt(body, 'message') ?? '');
    return isLimited ? LEAST_WAIT_MS : undefined;
  },

  test: ({ http }) => http.json({ url: 'user' }, z.object({})),
});
