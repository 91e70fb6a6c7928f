const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export const DURATION_PATTERN = /^\s*(\d+(?:\.\d+)?)\s*(ms|s|m|h|d)\s*$/;
export const DURATION_HINT = 'Write a number and a unit, such as 250ms, 30s, 5m, 2h or 7d';

/** Milliseconds in text such as `30s`, or undefined when it is no duration. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit] = DURATION_PATTERN.exec(text) ?? [];
  return unit ? Math.round(Number(amount) * (UNIT_MS[unit] ?? 0)) : undefined;
}
