import { readTime } from '../../plugins/_sdk/values/time.ts';

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export const DURATION_PATTERN = /^\s*(\d+(?:\.\d+)?)\s*(ms|s|m|h|d)\s*$/;
export const DURATION_HINT = 'Write a number and a unit, such as 250ms, 30s, 5m, 2h or 7d';

/** Milliseconds in text such as `30s`, or undefined when it is no duration. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit] = DURATION_PATTERN.exec(text) ?? [];
  return unit ? Math.round(Number(amount) * (UNIT_MS[unit] ?? 0)) : undefined;
}

/** 1973. A number that reads as an earlier time was meant as a length of time, and would not wait at all. */
const EARLIEST_END = 1e11;

/** The time that a delay's `until` names, in milliseconds. */
export function endOfDelay(until: unknown): number {
  const end = readTime(until);
  if (end !== undefined && (typeof until !== 'number' || end >= EARLIEST_END)) return end;
  throw new Error(`A delay needs "for", or an "until" such as 2030-01-31T09:00:00Z, and got ${JSON.stringify(until)}`);
}
