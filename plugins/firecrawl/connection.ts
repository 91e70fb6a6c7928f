import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

/** A long document goes on being read after the request has timed out, and the same request later gets the result. */
const timeout = z.object({
  details: z.object({ state: z.string().optional(), retryAfterSeconds: z.number().min(0).optional() }),
});

export const connection = defineConnection({
  type: 'firecrawl',
  label: 'Firecrawl',
  fields: serviceFields('https://api.firecrawl.dev/v2', 'API key', { example: 'fc-…' }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error'),
  retryDelay({ status, body }) {
    const details = status === 408 ? timeout.safeParse(body).data?.details : undefined;
    const seconds = details?.retryAfterSeconds ?? (details?.state === 'processing_continues' ? 60 : undefined);
    return seconds === undefined ? undefined : seconds * 1000;
  },
  test: ({ http }) => http.json({ url: 'team/credit-usage' }, z.object({})),
});
