/** Abbreviations that Intl accepts, and takes for a place that few who write them mean. */
const MISREAD = new Map([
  ['ACT', 'Australia/Sydney'],
  ['ART', 'America/Argentina/Buenos_Aires'],
  ['AST', 'America/Halifax'],
  ['BST', 'Europe/London'],
  ['ECT', 'America/Guayaquil'],
  ['NST', 'America/St_Johns'],
  ['SST', 'Asia/Singapore'],
]);

/** Why a time zone's name cannot be trusted, or undefined when it can. */
export function describeMisreadZone(zone: unknown): string | undefined {
  const likely = typeof zone === 'string' ? MISREAD.get(zone.trim().toUpperCase()) : undefined;
  return likely && `"${zone}" stands for several time zones. Use an IANA name, such as ${likely}`;
}
