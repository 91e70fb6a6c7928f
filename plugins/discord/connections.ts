import { defineConnection, serviceFields, textAt, valueAtPath, z } from '../_sdk/index.ts';

const API = 'https://discord.com/api/v10';
/** Discord may block a client that does not name itself in this form. */
const USER_AGENT = 'DiscordBot (Runnel, 1)';

function errorMessage(body: unknown): string | undefined {
  const details = valueAtPath(body, 'errors');
  return [textAt(body, 'message'), details && JSON.stringify(details)].filter(Boolean).join(': ') || undefined;
}

function retryDelay({ body }: { body: unknown }): number | undefined {
  const seconds = valueAtPath(body, 'retry_after');
  return typeof seconds === 'number' ? Math.ceil(seconds * 1000) : undefined;
}

export const bot = defineConnection({
  type: 'discord',
  label: 'Discord bot',
  fields: serviceFields(API, 'Bot token'),
  guide: {
    steps: [
      'Create an application, and copy the token on its Bot page.',
      'To read messages, turn on Message Content Intent there.',
      'Add the bot to your server.',
    ],
    url: 'https://discord.com/developers/applications',
  },
  authorize({ apiKey }, { headers }) {
    headers.set('authorization', `Bot ${apiKey}`);
    headers.set('user-agent', USER_AGENT);
  },
  errorMessage,
  retryDelay,
  test: ({ http }) => http.json({ url: 'users/@me' }, z.object({ id: z.string() })),
});

/** The id and the token that end a webhook's address. */
const secretPart = (address: string) => address.replace(/^.*\/webhooks\/|[?#].*/g, '');

export const webhook = defineConnection({
  type: 'discord-webhook',
  label: 'Discord webhook',
  description: "Posts to one channel, with no bot. Copy its address from the channel's Integrations",
  fields: serviceFields(API, 'Webhook URL'),
  authorize({ apiKey, baseUrl }, { url, headers }) {
    const base = new URL(baseUrl).pathname.replace(/\/+$/, '');
    url.pathname = `${base}/webhooks/${secretPart(apiKey)}${url.pathname.slice(base.length).replace(/\/$/, '')}`;
    headers.set('user-agent', USER_AGENT);
  },
  derivedSecrets: ({ apiKey }) => secretPart(apiKey).split('/').slice(-1),
  errorMessage,
  retryDelay,
  test: ({ http }) => http.json({ url: '' }, z.object({ id: z.string() })),
});
