import { Buffer } from 'node:buffer';
import { BodyError, groupPairs } from '../../../plugins/_sdk/index.ts';

// URLSearchParams would do, but it knows UTF-8 alone, and silently replaces whatever else it meets.

function decodeComponent(text: string, decoder: TextDecoder): string {
  const spaced = text.replaceAll('+', ' ');
  if (!spaced.includes('%')) return spaced;
  // A whole run of ASCII is decoded at once: in Shift_JIS, an escaped byte can pair with a plain one.
  return spaced.replace(/[ -~]+/g, (run) => {
    const binary = run.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    return decoder.decode(Buffer.from(binary, 'latin1'));
  });
}

/** `charset` is that of the escaped bytes. */
export function parseUrlEncoded(text: string, charset = 'utf-8'): Record<string, string | string[]> {
  const decoder = new TextDecoder(/^utf-?(16|32)/i.test(charset) ? 'utf-8' : charset, { fatal: true, ignoreBOM: true });
  // A line end can only have come from a file or a shell, since a form's own are escaped.
  const pairs = text.trim().split('&');
  return groupPairs(
    pairs.filter(Boolean).map((pair): [string, string] => {
      const [name = '', ...value] = pair.split('=');
      if (/[\r\n]/.test(name.trim())) {
        throw new BodyError('The body is sent as a form, but is neither a form nor JSON. Set its Content-Type');
      }
      try {
        return [decodeComponent(name, decoder), decodeComponent(value.join('='), decoder)];
      } catch {
        throw new BodyError(
          `The field "${name.slice(0, 100)}" is not valid ${decoder.encoding.toUpperCase()}. Name its charset, as in "; charset=windows-1252"`,
        );
      }
    }),
  );
}
