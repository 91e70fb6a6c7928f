import {
  ActionError,
  bearer,
  defineConnection,
  type Http,
  type HttpRequest,
  parseAnswer,
  retryAfterMs,
  serviceFields,
  textAt,
  z,
} from '../_sdk/index.ts';

const RATE_LIMITS = ['ratelimited', 'rate_limited'];
const OUTAGES = ['internal_error', 'fatal_error', 'service_unavailable', 'request_timeout'];
/** Slack counts calls by the minute. */
const RATE_WINDOW_MS = 60_000;
const ADVICE: Record<string, string> = {
  channel_not_found: 'Check the channel, and invite the app if it is private',
  not_in_channel: 'Invite the app to the channel',
  invalid_auth: "Check the connection's bot token",
};

const envelope = z.looseObject({ ok: z.boolean(), error: z.string().optional(), needed: z.string().optional() });

/** Slack reports nearly every failure as a 200 with `ok: false`. */
export async function callSlack<Schema extends z.ZodType>(http: Http, request: HttpRequest, schema: Schema) {
  let askedDelay: number | undefined;
  const onHeaders = (headers: Headers) => {
    askedDelay = retryAfterMs(headers);
  };
  const answer = await http.json({ ...request, onHeaders }, envelope);
  if (answer.ok) return parseAnswer('Slack', answer, schema);

  const { error = 'no reason given', needed } = answer;
  const advice = needed ? `The app needs the scope ${needed}` : ADVICE[error];
  const message = `Slack refused: ${error}${advice ? `. ${advice}` : ''}`;
  if (RATE_LIMITS.includes(error)) throw new ActionError(message, { retryAfterMs: askedDelay ?? RATE_WINDOW_MS });
  throw new ActionError(message, { retry: OUTAGES.includes(error) });
}

export const connection = defineConnection({
  type: 'slack',
  label: 'Slack',
  fields: serviceFields('https://slack.com/api', 'Bot token', {
    description: 'Needs the scope chat:write, and channels:read to list channels',
    example: 'xoxb-…',
  }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'error'),
  test: ({ http }) => callSlack(http, { url: 'auth.test', method: 'POST' }, z.unknown()),
});
