import {
  ActionError,
  type ConnectionContext,
  defineConnection,
  field,
  parseAnswer,
  type Service,
  serviceFields,
  textAt,
  z,
} from '../_sdk/index.ts';

const UNKNOWN_WAIT_MS = 60_000;

const errorMessage = (body: unknown) =>
  textAt(body, 'errors.0.extensions.userPresentableMessage') ?? textAt(body, 'errors.0.message');

/** Linear reports a rate limit as a GraphQL error, usually with status 400. */
function retryDelay({ headers, body }: { headers: Headers; body: unknown }): number | undefined {
  const kind = textAt(body, 'errors.0.extensions.code') ?? textAt(body, 'errors.0.extensions.type');
  if (kind?.toUpperCase() !== 'RATELIMITED') return undefined;
  const budgets = ['endpoint-requests', 'requests', 'complexity'].filter((name) =>
    headers.has(`x-ratelimit-${name}-reset`),
  );
  // A query can be too complex for what is left of that budget without the budget being at zero.
  const spent = budgets.find((name) => headers.get(`x-ratelimit-${name}-remaining`) === '0') ?? budgets.at(-1);
  const resetAt = Number(headers.get(`x-ratelimit-${spent}-reset`));
  return resetAt > 0 ? Math.max(0, resetAt - Date.now()) : UNKNOWN_WAIT_MS;
}

const envelope = z.object({ data: z.unknown().optional(), errors: z.array(z.unknown()).nullish() });

export async function graphql<Schema extends z.ZodType>(
  { http, connection }: ConnectionContext<Service>,
  json: { query: string; variables?: Record<string, unknown> },
  schema: Schema,
) {
  let headers = new Headers();
  const onHeaders = (received: Headers) => {
    headers = received;
  };
  const url = /\/graphql\/?$/.test(connection.baseUrl) ? '' : 'graphql';
  const body = await http.json({ url, json, onHeaders }, envelope);
  if (!body.errors?.length) return parseAnswer('Linear', body.data, schema);
  throw new ActionError(`Linear refused: ${errorMessage(body) ?? 'no reason given'}`, {
    retryAfterMs: retryDelay({ headers, body }),
  });
}

export const connection = defineConnection({
  type: 'linear',
  label: 'Linear',
  fields: serviceFields('https://api.linear.app', 'API key', { example: 'lin_api_…' }).extend({
    teamId: field
      .text('Team id', { description: 'Where tickets go when a step names no team', keepsSecrets: true })
      .optional(),
  }),
  authorize: ({ apiKey }, { headers }) => headers.set('authorization', apiKey),
  errorMessage,
  retryDelay,
  test: (context): Promise<unknown> =>
    graphql(context, { query: 'query Viewer { viewer { id } }' }, z.object({ viewer: z.object({ id: z.string() }) })),
});
