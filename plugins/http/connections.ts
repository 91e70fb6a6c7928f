import { type ConnectionContext, defineConnection, field, toBase64, z } from '../_sdk/index.ts';
import { oauth2Client, oauth2Fields, oauth2Guide, requireFieldsOfGrant } from './oauth2.ts';

const baseUrl = z
  .url({ protocol: /^https?$/ })
  .refine((url) => !/^[^/]*\/\/[^/]*@|[?#]/.test(url), 'Leave out any user, password or query: this URL is not secret')
  .meta({
    title: 'Base URL',
    description: 'The credential is sent to this origin alone',
    examples: ['https://api.example.com'],
  });

const testPath = field
  .text('Path to test', {
    description: 'Something to GET that needs the credential. The base URL itself by default',
    example: '/me',
    keepsSecrets: true,
  })
  .regex(/^(?![a-z][a-z0-9+.-]*:)/i, 'Give a path under the base URL')
  .optional();

const oneLine = (title: string) => field.secret(title).regex(/^[ -~]*$/, 'This is one line of plain characters');

/** Many APIs serve nothing at their root, which says nothing against the credential. */
function test({ http, connection }: ConnectionContext<{ testPath?: string }>) {
  const accept = (status: number) => !connection.testPath && (status === 404 || status === 405);
  return http.send({ url: connection.testPath ?? '', accept }).then((response) => response.body?.cancel());
}

const bearer = defineConnection({
  type: 'http-bearer',
  label: 'HTTP bearer token',
  fields: z.object({ baseUrl, token: oneLine('Token'), testPath }),
  authorize: ({ token }, { headers }) => headers.set('authorization', `Bearer ${token}`),
  test,
});

const encodePair = ({ username, password }: { username?: string; password: string }) =>
  toBase64(username ? `${username}:${password}` : `${password}:`);

const basic = defineConnection({
  type: 'http-basic',
  label: 'HTTP basic auth',
  fields: z.object({
    baseUrl,
    username: field
      .text('User', { description: 'Leave it empty for a service that takes a key as the user, and no password' })
      .regex(/^[^:]*$/, 'A user cannot hold a colon')
      .optional(),
    // Not trimmed, since spaces may be part of it.
    password: z.string().min(1).meta({ title: 'Password or key', secret: true }),
    testPath,
  }),
  authorize: (connection, { headers }) => headers.set('authorization', `Basic ${encodePair(connection)}`),
  derivedSecrets: (connection) => [encodePair(connection), encodePair(connection).replace(/=+$/, '')],
  test,
});

const header = defineConnection({
  type: 'http-header',
  label: 'HTTP header',
  fields: z.object({
    baseUrl,
    name: field.text('Header', { example: 'X-API-Key' }).regex(/^[\w!#$%&'*+.^`|~-]+$/, 'This is not a header name'),
    value: oneLine('Value'),
    testPath,
  }),
  authorize: ({ name, value }, { headers }) => headers.set(name, value),
  // Of "Token abc", a service may echo the last word alone.
  derivedSecrets: ({ value }) => value.split(/[ =]/).slice(1),
  test,
});

/** As text, so that the rest of the query keeps its own encoding. */
function setParameter(url: URL, name: string, value: string): void {
  const others = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !new URLSearchParams(pair).has(name));
  url.search = [...others, `${encodeURIComponent(name)}=${encodeURIComponent(value)}`].join('&');
}

const query = defineConnection({
  type: 'http-query',
  label: 'HTTP query parameter',
  fields: z.object({
    baseUrl,
    name: field.text('Parameter', { example: 'api_key' }).min(1),
    value: field.secret('Value'),
    testPath,
  }),
  authorize: ({ name, value }, { url }) => setParameter(url, name, value),
  test,
});

const secretLines = (title: string, pattern: RegExp, example: string) =>
  z
    .array(z.string().trim().regex(pattern, `Write each as ${example}`))
    .optional()
    .meta({ title, widget: 'list', secret: true, examples: [[example]] });

const pairsOf = (lines: string[] | undefined, separator: string) =>
  (lines ?? []).map((line) => {
    const [name = '', ...value] = line.split(separator);
    return { name: name.trim(), value: value.join(separator).trim() };
  });

const multiple = defineConnection({
  type: 'http-multiple',
  label: 'HTTP with several keys',
  description: 'For an API that wants more than one secret header or query parameter',
  fields: z.object({
    baseUrl,
    headers: secretLines('Headers', /^[\w!#$%&'*+.^`|~-]+:[ -~]+$/, 'X-API-Key: value'),
    query: secretLines('Query parameters', /^[^=]+=.+$/, 'api_key=value'),
    testPath,
  }),
  authorize(connection, { url, headers }) {
    for (const { name, value } of pairsOf(connection.headers, ':')) headers.set(name, value);
    for (const { name, value } of pairsOf(connection.query, '=')) setParameter(url, name, value);
  },
  derivedSecrets: (connection) => [
    ...pairsOf(connection.headers, ':').flatMap(({ value }) => [value, ...value.split(/[ =]/).slice(1)]),
    ...pairsOf(connection.query, '=').map(({ value }) => value),
  ],
  test,
});

export const oauth2 = defineConnection({
  type: 'oauth2',
  label: 'OAuth 2',
  description: 'For any API that gives out OAuth 2 access tokens',
  fields: z.object({ baseUrl, ...oauth2Fields.shape, testPath }).superRefine(requireFieldsOfGrant),
  oauth: oauth2Client,
  guide: oauth2Guide,
  test,
});

export const connections = [bearer, basic, header, query, multiple, oauth2];
