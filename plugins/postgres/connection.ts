import { defineConnection, field, percentDecoded, z } from '../_sdk/index.ts';
import { SSL_MODES, withDatabase } from './database.ts';

/** In the query, these would make the address mean something other than what it shows. */
const OVERRIDES = ['host', 'hostaddr', 'port', 'user', 'password', 'dbname'];

function problemWith(text: string): string | undefined {
  if (!/^postgres(ql)?:\/\//i.test(text)) return 'Write it as postgres://user:password@host:5432/database';
  const url = URL.parse(text);
  if (!url || url.hash || /@/.test(url.pathname) || /^\?[^=]*@/.test(url.search))
    return 'This is not a URL with one host. In a password, write / as %2F, # as %23 and ? as %3F';
  if (!/^([\w.-]+|\[[\da-f:.]+\])$/i.test(url.hostname)) return 'Name one host, by its name or its address';
  const override = OVERRIDES.find((name) => url.searchParams.has(name));
  if (override) return `Give the ${override} in the address itself, not after the ?`;
  const mode = url.searchParams.get('sslmode');
  return mode === null || SSL_MODES.has(mode) ? undefined : `sslmode is one of ${[...SSL_MODES.keys()].join(', ')}`;
}

export const connection = defineConnection({
  type: 'postgres',
  label: 'PostgreSQL',
  fields: z.object({
    url: field
      .secret('Connection URL', { example: 'postgres://user:password@host:5432/database' })
      .superRefine((url, context) => {
        const message = url && problemWith(url);
        if (message) context.addIssue({ code: 'custom', message });
      }),
  }),
  derivedSecrets({ url }) {
    const { password } = new URL(url);
    return [password, percentDecoded(password)];
  },
  test: (context) => withDatabase(context, (sql) => sql`select 1`),
});
