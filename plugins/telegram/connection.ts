import { defineConnection, field, type Http, serviceFields, textAt, valueAtPath, z } from '../_sdk/index.ts';

const ADVICE: [RegExp, string][] = [
  [/^(Unauthorized|Not Found)$/, "Check the connection's bot token"],
  [
    /chat not found|can't initiate conversation/,
    'A person has to write to the bot first, and a group or a channel has to add it',
  ],
  [/can't parse entities/, 'Mend the HTML, or choose the format "markdown" or "text"'],
  [
    /webhook is active/,
    'Another instance or tool receives this bot by webhook. Use another bot here, or stop it there',
  ],
  [/terminated by other getUpdates/, 'Another program polls this bot, and each would get only some of its updates'],
];

function errorMessage(body: unknown): string | undefined {
  const description = textAt(body, 'description');
  const newChatId = valueAtPath(body, 'parameters.migrate_to_chat_id');
  if (newChatId) return `${description}. Its id is now ${newChatId}`;
  const [, advice] = ADVICE.find(([pattern]) => pattern.test(description ?? '')) ?? [];
  return advice ? `${description}. ${advice}` : description;
}

export const resultOf = <Schema extends z.ZodType>(result: Schema) => z.object({ ok: z.literal(true), result });

export async function callTelegram<Result>(http: Http, method: string, json: object, schema: z.ZodType<Result>) {
  return (await http.json({ url: method, json }, resultOf(schema))).result;
}

export const connection = defineConnection({
  type: 'telegram',
  label: 'Telegram',
  fields: serviceFields('https://api.telegram.org', 'Bot token').extend({
    apiKey: field
      .secret('Bot token', { example: '123456789:AAH…' })
      .regex(/^[\w:-]+$/, 'A token has only letters, digits and the signs : _ -. Copy it again'),
  }),
  guide: {
    steps: [
      'In Telegram, send /newbot to @BotFather.',
      'Copy the token that it gives.',
      'Send your new bot a message, so that it may write to you.',
    ],
    url: 'https://t.me/BotFather',
  },
  /** The token is part of the path: `/bot<token>/<method>`, or `/file/bot<token>/<path>` for a download. */
  authorize({ apiKey, baseUrl }, { url }) {
    const base = new URL(baseUrl).pathname.replace(/\/+$/, '');
    const [, download = '', rest] = /^(\/file(?=\/))?(.*)/.exec(url.pathname.slice(base.length)) ?? [];
    url.pathname = `${base}${download}/bot${apiKey}${rest}`;
  },
  // The part before the colon is the bot's id, which is public.
  derivedSecrets: ({ apiKey }) => apiKey.split(':').slice(1),
  errorMessage,
  retryDelay({ body }) {
    const seconds = valueAtPath(body, 'parameters.retry_after');
    return typeof seconds === 'number' ? seconds * 1000 : undefined;
  },
  test: ({ http }) => callTelegram(http, 'getMe', {}, z.unknown()),
});
