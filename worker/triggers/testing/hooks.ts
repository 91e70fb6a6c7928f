import { createHmac } from 'node:crypto';
import { expect } from 'vitest';
import { api, connect, listAll, publish, send } from '../../testing/app.ts';
import { webhook, workflow } from '../../testing/documents.ts';

export const JSON_TYPE = { 'content-type': 'application/json' };

/** A workflow whose webhook `hook` answers with what it was given. */
export const echo = (config, rest) => workflow({ hook: webhook(config, rest) }, '', { output: '{{ trigger }}' });

export const publishSigned = async (config, secrets = ['secret']) =>
  publish(echo(config, { connection: await connect('webhook-secret', { secrets }) }));

export const deliver = (id, body = '{}', headers = JSON_TYPE, method = 'POST') =>
  send(`/hooks/${id}/hook`, { method, headers, body });

export const hmac = (secret, text, algorithm = 'sha256') => createHmac(algorithm, secret).update(text).digest('hex');

export const githubHeaders = (body, { secret = 'secret', event = 'push', id = crypto.randomUUID() } = {}) => ({
  ...JSON_TYPE,
  'x-github-event': event,
  'x-github-delivery': id,
  'x-hub-signature-256': `sha256=${hmac(secret, body)}`,
});

export const logOf = (id, node = 'hook') => listAll(`/workflows/${id}/triggers/${node}/deliveries`);

/** The log, oldest first, once it has this many entries. */
export async function logWith(count, id, node) {
  await expect.poll(async () => (await logOf(id, node)).length).toBe(count);
  return (await logOf(id, node)).reverse();
}

export const bytesOfFile = async ({ fileId }) => (await api('GET', `/files/${fileId}`)).bytes;
