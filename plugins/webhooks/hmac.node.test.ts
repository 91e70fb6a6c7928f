import { createHmac } from 'node:crypto';
import { sign as signAsGitHub } from '@octokit/webhooks-methods';
import { Webhook } from 'standardwebhooks';
import Stripe from 'stripe';
import { describe, expect, test } from 'vitest';
import { hmac } from './hmac.ts';

const NOW = 1_800_000_000;
const SECRET = btoa('the secret of the sender');
const BODY = '{"note": "{timestamp} é"}';
const sign = (hash, text, encoding) => createHmac(hash, SECRET).update(text).digest(encoding);

function verify(settings, headers, { body = BODY, secrets = ['other', SECRET], now = NOW } = {}) {
  const delivery = { headers: new Headers(headers), body: Buffer.from(body), secrets, now: now * 1000 };
  hmac.verify({ ...delivery, settings: hmac.settings.parse(settings) });
}

const inStripesForm = { signaturePrefix: 'v1=', timestampPrefix: 't=', signedText: '{timestamp}.{body}' };
const ISO_NOW = new Date(NOW * 1000).toISOString();

describe.each([
  ['the defaults', {}, { 'x-signature': sign('sha256', BODY, 'hex').toUpperCase() }],
  ["GitHub's library", { signaturePrefix: 'sha256=' }, { 'x-signature': await signAsGitHub(SECRET, BODY) }],
  [
    "Stripe's library",
    inStripesForm,
    { 'x-signature': Stripe.webhooks.generateTestHeaderString({ payload: BODY, secret: SECRET, timestamp: NOW }) },
  ],
  [
    "Standard Webhooks' library",
    {
      signaturePrefix: 'v1,',
      signatureEncoding: 'base64',
      secretEncoding: 'base64',
      timestampHeader: 'Sent-At',
      signedText: '{Message-Id}.{timestamp}.{body}',
    },
    {
      'x-signature': `v1,AAAA ${new Webhook(SECRET).sign('m1', new Date(NOW * 1000), BODY)}`,
      'message-id': 'm1',
      'sent-at': NOW,
    },
  ],
  [
    'unpadded base64 for URLs, after a word',
    { signatureHeader: 'Authorization', signaturePrefix: 'HMAC ', hash: 'sha512', signatureEncoding: 'base64' },
    { authorization: `HMAC ${sign('sha512', BODY, 'base64url')}` },
  ],
  [
    'milliseconds after the body',
    { timestampHeader: 'Sent-At', signedText: '{body}\\n{timestamp}' },
    { 'x-signature': sign('sha256', `${BODY}\n${NOW}000`, 'hex'), 'sent-at': `${NOW}000` },
  ],
  [
    'a time as text',
    { timestampHeader: 'Sent-At', signedText: '{timestamp}{body}' },
    { 'x-signature': sign('sha256', ISO_NOW + BODY, 'hex'), 'sent-at': ISO_NOW },
  ],
])('a signature by %s', (_, settings, headers) => {
  test('passes, but not on another body, under another secret or without its header', () => {
    expect(() => verify(settings, headers)).not.toThrow();
    expect(() => verify(settings, headers, { body: `${BODY} ` })).toThrow('does not match');
    expect(() => verify(settings, headers, { secrets: ['other'] })).toThrow('does not match');
    expect(() => verify(settings, {})).toThrow('The request has no');
  });

  if (!settings.signedText) return;
  test('is refused once its time is past', () => {
    expect(() => verify(settings, headers, { now: NOW + 301 })).toThrow('301 seconds old');
  });
});

test('a secret that is not in its encoding is no key, not even its valid start', () => {
  const headers = { 'x-signature': createHmac('sha256', Buffer.from('ab', 'hex')).update(BODY).digest('hex') };
  expect(() => verify({ secretEncoding: 'hex' }, headers, { secrets: ['ab'] })).not.toThrow();
  expect(() => verify({ secretEncoding: 'hex' }, headers, { secrets: ['abzz-long'] })).toThrow('does not match');
});

test.each([
  [{ signedText: '{timestamp}', timestampHeader: 'T' }, '{body} once'],
  [{ timestampHeader: 'T' }, 'proves nothing'],
  [{ signedText: '{timestamp}.{body}' }, 'say where that is'],
])('the settings %j are refused', (settings, reason) => {
  expect(hmac.settings.safeParse(settings).error.issues[0].message).toContain(reason);
});
