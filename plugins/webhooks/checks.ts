import { Buffer } from 'node:buffer';
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { type WebhookContext, WebhookRefusal } from '../_sdk/index.ts';

export const TOLERANCE_SECONDS = 300;

const digestOf = (text: string) => createHash('sha256').update(text).digest();

/** Whether any given text is an expected one. Digests are compared, so that neither content nor length shows in the time. */
export function includesSecret(given: readonly string[], expected: readonly string[]): boolean {
  const wanted = expected.map(digestOf);
  return given.map(digestOf).some((digest) => wanted.filter((other) => timingSafeEqual(digest, other)).length > 0);
}

export function requireHeader({ headers }: Pick<WebhookContext, 'headers'>, name: string): string {
  const value = headers.get(name)?.trim();
  if (!value) throw new WebhookRefusal(`The request has no ${name} header`);
  return value;
}

interface Signing {
  algorithm?: 'sha1' | 'sha256' | 'sha384' | 'sha512';
  encoding?: 'hex' | 'base64';
  /** What is signed ahead of the body, and after it. */
  prefix?: string;
  suffix?: string;
  keyOf?(secret: string): Uint8Array;
}

/** Requires one of `signatures` to be the HMAC of the body under one of the secrets. */
export function requireSignature(
  { secrets, body }: Pick<WebhookContext, 'secrets' | 'body'>,
  signatures: readonly string[],
  { algorithm = 'sha256', encoding = 'hex', prefix = '', suffix = '', keyOf = Buffer.from }: Signing = {},
): void {
  const expected = secrets
    .map((secret) => keyOf(secret))
    // Anyone can sign with an empty key.
    .filter((key) => key.length > 0)
    .map((key) => createHmac(algorithm, key).update(prefix).update(body).update(suffix).digest(encoding));
  const given = encoding === 'hex' ? signatures.map((signature) => signature.toLowerCase()) : signatures;
  if (!includesSecret(given, expected)) {
    throw new WebhookRefusal(
      "The signature does not match. Check that the trigger's connection has the sender's secret",
    );
  }
}

/** The values in a list such as `t=1,v1=ab,v1=cd` that follow `label`. */
export const valuesAfter = (label: string, items: readonly string[]) =>
  items.map((item) => item.trim()).flatMap((item) => (item.startsWith(label) ? [item.slice(label.length)] : []));

/** Refuses a signed time that is too far off, so that a captured request cannot be sent again later. */
export function requireFresh({ now }: Pick<WebhookContext, 'now'>, seconds: number): void {
  if (!Number.isFinite(seconds)) throw new WebhookRefusal('The signed timestamp is missing, or is not a number');
  const offset = Math.floor(now / 1000) - Math.floor(seconds);
  if (Math.abs(offset) <= TOLERANCE_SECONDS) return;
  const distance = `${Math.abs(offset)} seconds ${offset > 0 ? 'old' : 'ahead'}`;
  throw new WebhookRefusal(`The signed timestamp is ${distance}, and the limit is ${TOLERANCE_SECONDS}`);
}
