import { describeMisreadZone } from '../../../plugins/_sdk/index.ts';

// Stand in for QuickJS's own methods, which know no languages.

type LocaleMethod = 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString';

export function toLocale(
  kind: 'Number' | 'Date',
  method: LocaleMethod,
  value: number,
  locale?: string | null,
  options?: { timeZone?: string } | null,
): string {
  const problem = describeMisreadZone(options?.timeZone);
  if (problem) throw new Error(problem);
  if (kind === 'Number') return value.toLocaleString(locale ?? 'en-US', (options ?? {}) as object);
  return new Date(value ?? Number.NaN)[method](locale ?? 'en-US', { timeZone: 'UTC', ...options });
}

let latestCollator: { settings: string; collator: Intl.Collator } | undefined;

/** A sort calls this for every pair, and making a collator costs far more than using one. */
export function collate(a: string, b: string, locale?: string | null, options?: object | null): number {
  const settings = JSON.stringify([locale, options]);
  if (latestCollator?.settings !== settings)
    latestCollator = { settings, collator: new Intl.Collator(locale ?? 'en-US', options ?? {}) };
  return latestCollator.collator.compare(a, b);
}
