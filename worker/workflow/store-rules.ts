import { DURATION_HINT, parseDuration } from './duration.ts';
import { exceedsBytes, formatBytes, limits } from './limits.ts';
import { Refusal } from './refusal.ts';

// What a change does to a key of the store. The instance and exported code both go by this.

/** A double holds this many digits exactly, so rounding to them makes 0.1 + 0.2 come to 0.3. */
const EXACT_DIGITS = 15;

export interface StoredEntry {
  value: unknown;
  expiresAt: number | null;
}

type Change =
  | { type: 'set'; value: unknown; ttl?: string }
  | { type: 'add'; amount: number; ttl?: string }
  | { type: 'claim'; ttl?: string }
  | { type: 'delete' };

export function checkStoreKey(key: string): void {
  if (key.length === 0 || key.length > limits.storeKeyLength)
    throw new Refusal(
      'bad_request',
      `A key has from 1 to ${limits.storeKeyLength} characters, and this has ${key.length}`,
    );
  // Such a key could not be named in an address.
  if (/^\.\.?$|\0/.test(key) || /\p{Surrogate}/u.test(key))
    throw new Refusal('bad_request', `${JSON.stringify(key)} cannot be a key`);
}

function expiryOf(ttl: string | undefined, now: number): number | null {
  if (!ttl) return null;
  const duration = parseDuration(ttl);
  if (!duration) throw new Refusal('bad_request', `"${ttl}" is not a time to expire after. ${DURATION_HINT}`);
  if (duration > limits.waitMs) throw new Refusal('bad_request', 'A key expires within 1 year, or never');
  return now + duration;
}

function checkedValue(value: unknown): unknown {
  if (exceedsBytes(JSON.stringify(value ?? null), limits.storeValueBytes))
    throw new Refusal(
      'too_large',
      `The value is over the limit of ${formatBytes(limits.storeValueBytes)}. Keep it as a file`,
    );
  return value ?? null;
}

function sumOf(current: unknown, amount: number): number {
  if (typeof current !== 'number')
    throw new Refusal(
      'conflict',
      `The key holds ${JSON.stringify(current).slice(0, 100)}, which is not a number to add to`,
    );
  const sum = current + amount;
  if (Math.abs(sum) > Number.MAX_SAFE_INTEGER)
    throw new Refusal('too_large', 'The sum is too large to be kept exactly');
  if (Number.isInteger(sum)) return sum;
  // The digits are counted from the larger part, since a difference has no more exact ones than that has.
  const wholeDigits = Math.floor(Math.log10(Math.max(Math.abs(current), Math.abs(amount), Math.abs(sum)))) + 1;
  return Number(sum.toFixed(Math.min(Math.max(EXACT_DIGITS - wholeDigits, 1), 100))) + 0;
}

export const unlessExpired = <Entry extends Pick<StoredEntry, 'expiresAt'>>(entry: Entry | undefined, now: number) =>
  entry && (entry.expiresAt ?? Number.POSITIVE_INFINITY) > now ? entry : undefined;

/** What the key holds afterwards. It is `current` itself when nothing changes. */
export function entryAfter(current: StoredEntry | undefined, change: Change, now: number): StoredEntry | undefined {
  if (change.type === 'delete') return undefined;
  const expiresAt = expiryOf(change.ttl, now);
  switch (change.type) {
    case 'set':
      return { value: checkedValue(change.value), expiresAt };
    case 'add':
      return { expiresAt, ...current, value: sumOf(current ? current.value : 0, change.amount) };
    case 'claim':
      return current ?? { value: true, expiresAt };
  }
}
