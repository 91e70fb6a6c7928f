import { headerText, parseSetCookie, z } from '../_sdk/index.ts';

/** A response with its body read. */
export interface Answer {
  status: number;
  headers: Headers;
  body: unknown;
  /** Every Set-Cookie header, those of redirects first. */
  setCookies: string[];
}

export const outputSchema = z.object({
  status: z.number(),
  headers: z.record(z.string(), z.string()),
  body: z.unknown(),
  cookies: z.record(z.string(), z.string()).optional().describe('The cookies that were set, by name'),
  setCookies: z.array(z.string()).optional().describe('Each Set-Cookie header, with its attributes'),
  items: z.array(z.unknown()).optional().describe('With paging: the items of all pages'),
  pages: z.number().optional().describe('With paging: how many pages there were'),
});

function cookiesOf(setCookies: string[]): Record<string, string> {
  const values = new Map<string, string>();
  for (const cookie of setCookies.flatMap((line) => parseSetCookie(line) ?? [])) {
    if (cookie.isExpired) values.delete(cookie.name);
    else values.set(cookie.name, cookie.value);
  }
  return Object.fromEntries(values);
}

export function outputOf({ status, headers, body, setCookies: lines }: Answer): z.input<typeof outputSchema> {
  const setCookies = lines.map(headerText);
  return {
    status,
    // `get` joins the values of Set-Cookie, of which iterating would keep only the last.
    headers: Object.fromEntries([...headers.keys()].map((name) => [name, headerText(headers.get(name) ?? '')])),
    body,
    ...(setCookies.length > 0 && { cookies: cookiesOf(setCookies), setCookies }),
  };
}
