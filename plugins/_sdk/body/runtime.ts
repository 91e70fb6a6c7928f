/** Exported code runs on Node too, whose `fetch` treats headers and compression in other ways than workerd's. */
export const isWorkerd = () =>
  (globalThis as { navigator?: { userAgent: string } }).navigator?.userAgent === 'Cloudflare-Workers';

/** A header's value as text. Node gives a character for each byte, where workerd has read them as UTF-8. */
export function headerText(value: string): string {
  if (isWorkerd() || !/[\x80-\xff]/.test(value) || /[\u0100-\uffff]/.test(value)) return value;
  try {
    const bytes = Uint8Array.from(value, (character) => character.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return value;
  }
}

/** Text as a header's value that is sent in UTF-8. */
export function headerValue(text: string): string {
  if (isWorkerd() || !/\P{ASCII}/u.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}
