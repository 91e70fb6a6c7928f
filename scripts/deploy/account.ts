import { UserError } from '../environment/user-error.ts';
import { CloudflareApi, CloudflareError } from './cloudflare-api.ts';
import { jsonIn, WranglerError, wrangler } from './wrangler.ts';

export interface Account {
  id: string;
  name: string;
}

type Credentials = { token: string } | { key: string; email: string };

function readCredentials(): Credentials | undefined {
  try {
    return jsonIn<Credentials>(wrangler(['auth', 'token', '--json']));
  } catch (error) {
    if (error instanceof WranglerError && /not logged in/i.test(error.message)) return undefined;
    throw error;
  }
}

/** Uses wrangler's own credentials, so that both see the same account. */
export function signIn(): CloudflareApi {
  let credentials = readCredentials();
  if (!credentials && process.stdin.isTTY) {
    wrangler(['login'], { interactive: true });
    credentials = readCredentials();
  }
  if (!credentials)
    throw new UserError('You are not signed in to Cloudflare. Run this in a terminal, or set CLOUDFLARE_API_TOKEN');
  return new CloudflareApi(
    'token' in credentials
      ? { authorization: `Bearer ${credentials.token}` }
      : { 'x-auth-key': credentials.key, 'x-auth-email': credentials.email },
  );
}

export async function chooseAccount(api: CloudflareApi, wanted: string | undefined): Promise<Account> {
  // A token may have the right to deploy to an account and not to list it.
  const accounts = await api.list<Account>('/accounts').catch((error) => {
    if (wanted && error instanceof CloudflareError && error.isNotPermitted) return [];
    throw error;
  });
  if (wanted && accounts.length === 0) return { id: wanted, name: 'from the token' };

  const [match, ...others] = accounts.filter(({ id, name }) => !wanted || id === wanted || name === wanted);
  if (match && others.length === 0) return match;
  const choices = accounts.map(({ id, name }) => `  ${id}  ${name}`);
  throw new UserError(['Choose an account with --account ID', ...choices].join('\n'));
}
