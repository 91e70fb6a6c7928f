export interface Cookie {
  name: string;
  value: string;
  domain?: string;
  path?: string;
  isSecure: boolean;
  /** Whether it takes an earlier cookie away. */
  isExpired: boolean;
}

function splitPair(text: string): [name: string, value: string] {
  const [name = '', ...value] = text.split('=');
  return [name.trim(), value.join('=').trim()];
}

/** Reads one Set-Cookie header. Undefined if it names no cookie. */
export function parseSetCookie(line: string): Cookie | undefined {
  const [pair = '', ...rest] = line.split(';');
  const [name, value] = splitPair(pair);
  if (!name || !pair.includes('=')) return undefined;
  const attributes = new Map(rest.map(splitPair).map(([key, text]) => [key.toLowerCase(), text]));
  const maxAge = Number.parseInt(attributes.get('max-age') ?? '', 10);
  const path = attributes.get('path');
  return {
    name,
    value,
    domain: attributes.get('domain')?.replace(/^\./, '').toLowerCase() || undefined,
    path: path?.startsWith('/') ? path : undefined,
    isSecure: attributes.has('secure'),
    isExpired: Number.isNaN(maxAge) ? Date.parse(attributes.get('expires') ?? '') <= Date.now() : maxAge <= 0,
  };
}

const isInDomain = ({ hostname }: URL, domain: string) =>
  hostname === domain || (hostname.endsWith(`.${domain}`) && domain.includes('.') && !/^[\d.]+$/.test(hostname));

const isUnderPath = ({ pathname }: URL, path: string) =>
  pathname === path || pathname.startsWith(path.endsWith('/') ? path : `${path}/`);

/** The cookies of one chain of redirects. Each goes back to the host or the domain that set it, and nowhere else. */
export class CookieJar {
  readonly #cookies = new Map<string, Cookie & { path: string; setBy: URL }>();

  add(lines: readonly string[], setBy: URL): void {
    for (const cookie of lines.flatMap((line) => parseSetCookie(line) ?? [])) {
      if (cookie.domain && !isInDomain(setBy, cookie.domain)) continue;
      const path = cookie.path ?? (setBy.pathname.replace(/\/[^/]*$/, '') || '/');
      this.#cookies.set(`${cookie.domain ?? setBy.host};${path};${cookie.name}`, { ...cookie, path, setBy });
    }
  }

  /** Adds the cookies for `url` to a request. They replace any of the same name that it has. */
  addTo({ url, headers }: { url: URL; headers: Headers }): void {
    const cookies = [...this.#cookies.values()].filter(
      ({ domain, path, isSecure, setBy }) =>
        (domain ? isInDomain(url, domain) : url.host === setBy.host) &&
        isUnderPath(url, path) &&
        (!isSecure || url.protocol === 'https:' || url.origin === setBy.origin),
    );
    if (cookies.length === 0) return;
    const given = (headers.get('cookie') ?? '').split(';').map((pair) => pair.trim());
    const pairs = [
      ...given.filter((pair) => pair && !cookies.some(({ name }) => name === splitPair(pair)[0])),
      ...cookies.filter(({ isExpired }) => !isExpired).map(({ name, value }) => `${name}=${value}`),
    ];
    if (pairs.length > 0) headers.set('cookie', pairs.join('; '));
    else headers.delete('cookie');
  }
}
