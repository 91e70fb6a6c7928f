import { createHmac } from 'node:crypto';
import { sign as signAsGitHub } from '@octokit/webhooks-methods';
import { Webhook } from 'standardwebhooks';
import Stripe from 'stripe';
import { describe, expect, test } from 'vitest';
import plugin from './index.ts';

const NOW = 1_800_000_000;
const [NEW, OLD, WRONG] = ['new', 'old', 'wrong'].map((word) => `whsec_${btoa(word.repeat(8))}`);
const hmac = (algorithm, secret, text) => createHmac(algorithm, secret).update(text).digest('hex');

/** How each sender signs: with its own library where it has one. */
const SENDERS = {
  github: async (secret, body) => ({
    'x-hub-signature-256': await signAsGitHub(secret, body),
    'x-github-delivery': 'e1',
  }),
  stripe: (secret, payload, timestamp) => ({
    'stripe-signature': Stripe.webhooks.generateTestHeaderString({ payload, secret, timestamp }),
  }),
  'standard-webhooks': (secret, body, time) => ({
    'webhook-id': 'e1',
    'webhook-timestamp': time,
    'webhook-signature': new Webhook(secret).sign('e1', new Date(time * 1000), body),
  }),
  slack: (secret, body, time) => ({
    'x-slack-request-timestamp': time,
    'x-slack-signature': `v0=${hmac('sha256', secret, `v0:${time}:${body}`)}`,
  }),
  linear: (secret, body) => ({ 'linear-signature': hmac('sha256', secret, body), 'linear-delivery': 'e1' }),
  vercel: (secret, body) => ({ 'x-vercel-signature': hmac('sha1', secret, body) }),
  sentry: (secret, body) => ({ 'sentry-hook-signature': hmac('sha256', secret, body), 'request-id': 'e1' }),
};
const SIGNS_TIME = ['stripe', 'standard-webhooks', 'slack', 'linear'];

const schemeOf = (name) => plugin.webhookSchemes.find((scheme) => scheme.name === name);

const contextOf = (headers, body, rest) => ({
  headers: new Headers(headers),
  body: Buffer.from(body),
  field: (name) => JSON.parse(body)[name],
  secrets: [NEW, OLD],
  now: NOW * 1000,
  ...rest,
});

async function signed(name, { secret = NEW, time = NOW } = {}) {
  const body = `{ "id":"e1", "event_id":"e1", "webhookTimestamp":${time * 1000}, "price":"\\u20ac €" }\n`;
  return { body, headers: await SENDERS[name](secret, body, time) };
}

const verify = async (name, { headers, body }, rest) => schemeOf(name).verify(contextOf(headers, body, rest));

describe.each(Object.keys(SENDERS))('%s', (name) => {
  test("takes either secret, and finds the sender's id", async () => {
    for (const secret of [NEW, OLD]) {
      const request = await signed(name, { secret });
      await expect(verify(name, request)).resolves.toBeUndefined();
      expect(schemeOf(name).deliveryId(contextOf(request.headers, request.body))).toBe('e1');
    }
  });

  test('refuses another secret, other bytes for the same JSON, and no signature', async () => {
    const { headers, body } = await signed(name);
    await expect(verify(name, await signed(name, { secret: WRONG }))).rejects.toThrow('does not match');
    await expect(verify(name, { headers, body: JSON.stringify(JSON.parse(body)) })).rejects.toThrow('does not match');
    await expect(verify(name, { headers: {}, body })).rejects.toThrow(/has no \S+ header/);
  });
});

test.each(SIGNS_TIME)('%s refuses a time that is more than 5 minutes off', async (name) => {
  const at = async (offset) => verify(name, await signed(name, { time: NOW + offset }));
  for (const offset of [-300, 300]) await expect(at(offset)).resolves.toBeUndefined();
  await expect(at(-301)).rejects.toThrow('301 seconds old');
  await expect(at(301)).rejects.toThrow('301 seconds ahead');
});

test('one good signature among several is enough, but not under a label for tests', async () => {
  const stripe = await signed('stripe');
  const withStripe = (change) =>
    verify('stripe', { ...stripe, headers: { 'stripe-signature': change(stripe.headers['stripe-signature']) } });
  await expect(withStripe((header) => header.replace('v1=', 'v1=00,v1='))).resolves.toBeUndefined();
  await expect(withStripe((header) => header.replace('v1=', 'v0='))).rejects.toThrow('does not match');

  const { body, headers } = await signed('standard-webhooks');
  const svix = { 'svix-id': 'e1', 'svix-timestamp': NOW, 'svix-signature': `v1,AAAA ${headers['webhook-signature']}` };
  await expect(verify('standard-webhooks', { body, headers: svix })).resolves.toBeUndefined();
});

test('a secret that decodes to nothing signs nothing', async () => {
  const signature = createHmac('sha256', '').update(`e1.${NOW}.{}`).digest('base64');
  const headers = { 'webhook-id': 'e1', 'webhook-timestamp': NOW, 'webhook-signature': `v1,${signature}` };
  await expect(verify('standard-webhooks', { headers, body: '{}' }, { secrets: ['whsec_'] })).rejects.toThrow(
    'does not match',
  );
});

test('a token is taken from the named header, with or without Bearer', async () => {
  const send = (headers) => verify('token', { headers, body: '' }, { settings: { header: 'X-Door' } });
  for (const value of [OLD, `Bearer ${NEW}`]) await expect(send({ 'x-door': value })).resolves.toBeUndefined();
  await expect(send({ 'x-door': NEW.slice(0, -1) })).rejects.toThrow('not one of');
  await expect(send({ authorization: NEW })).rejects.toThrow('no X-Door header');
});

test("Slack's challenge is a handshake, and its events are not", () => {
  const answerTo = (body) => schemeOf('slack').handshake(contextOf({}, JSON.stringify(body)));
  expect(answerTo({ type: 'url_verification', challenge: 'abc' })).toEqual({ challenge: 'abc' });
  expect(answerTo({ type: 'event_callback', challenge: 'abc' })).toBeUndefined();
});
