import { UserError } from '../environment/user-error.ts';
import { SECRET_NAMES } from '../serve/data-folder.ts';
import { jsonIn, unless, type Wrangler, WranglerError, wrangler } from './wrangler.ts';

export interface Account {
  id: string;
  name: string;
}

export interface Names {
  worker: string;
  database: string;
  bucket: string;
  /** Set when the configuration names a database by id, as it does after Cloudflare's Deploy button. */
  databaseId?: string;
}

/** What an account already has of an instance. */
export interface Survey {
  hasWorker: boolean;
  hasBucket: boolean;
  databaseId?: string;
  missingSecrets: string[];
}

const signedInAccounts = () =>
  unless(
    /"loggedIn":\s*false|not authenticated/i,
    () => jsonIn<{ accounts: Account[] }>(wrangler(['whoami', '--json'])).accounts,
  );

export function chooseAccount(wanted: string | undefined): Account {
  let accounts = signedInAccounts();
  if (!accounts && process.stdin.isTTY) {
    wrangler(['login'], { interactive: true });
    accounts = signedInAccounts();
  }
  if (!accounts)
    throw new UserError('You are not signed in to Cloudflare. Run this in a terminal, or set CLOUDFLARE_API_TOKEN');

  const [match, ...others] = accounts.filter(({ id, name }) => !wanted || id === wanted || name === wanted);
  if (match && others.length === 0) return match;
  // A token may have the right to deploy to an account and not to list it.
  if (wanted && accounts.length === 0) return { id: wanted, name: 'from the token' };
  throw new UserError(
    `Choose an account with: npm run deploy -- --account ID\n${accounts.map(({ id, name }) => `  ${id}  ${name}`).join('\n')}`,
  );
}

export function findDatabase(run: Wrangler, name: string): string | undefined {
  return jsonIn<{ uuid: string; name: string }[]>(run(['d1', 'list', '--json'])).find(
    (database) => database.name === name,
  )?.uuid;
}

function hasBucket(run: Wrangler, name: string): boolean {
  try {
    return (
      unless(/\b10006\b|bucket does not exist/i, () => run(['r2', 'bucket', 'info', name, '--json'])) !== undefined
    );
  } catch (error) {
    if (!(error instanceof WranglerError) || !/\b10042\b|enable R2/i.test(error.message)) throw error;
    throw new UserError(
      'R2 is not enabled on this account, and Runnel keeps files there. Enable it in the Cloudflare dashboard under R2 (it has a free tier), and run this again. Nothing was changed',
    );
  }
}

/** Only reads. */
export function survey(run: Wrangler, names: Names): Survey {
  const listSecrets = () =>
    jsonIn<{ name: string }[]>(run(['secret', 'list', '--name', names.worker, '--format', 'json']));
  const secrets = unless(/Worker "[^"]+" not found|\b10007\b/, listSecrets);
  return {
    hasWorker: secrets !== undefined,
    hasBucket: hasBucket(run, names.bucket),
    databaseId: names.databaseId ?? findDatabase(run, names.database),
    missingSecrets: SECRET_NAMES.filter((name) => !secrets?.some((secret) => secret.name === name)),
  };
}

export function describePlan(
  account: Account,
  names: Names,
  { hasWorker, hasBucket: bucket, databaseId, missingSecrets }: Survey,
): string {
  const losesKey = databaseId && missingSecrets.includes('RUNNEL_ENCRYPTION_KEY');
  return [
    `Account: ${account.name} (${account.id})`,
    '',
    `  ${databaseId ? 'keep' : 'create'} the D1 database "${names.database}", and apply any new migrations`,
    `  ${bucket ? 'keep' : 'create'} the R2 bucket "${names.bucket}"`,
    `  ${missingSecrets.length > 0 ? `create the secrets ${missingSecrets.join(', ')}` : 'keep the secrets'}`,
    `  ${hasWorker ? 'upgrade' : 'create'} the Worker "${names.worker}", with one cron trigger`,
    ...(losesKey
      ? [
          '',
          'The database exists and its encryption key does not. Any connections in it will need their secrets entered again.',
        ]
      : []),
    '',
    'Nothing is deleted, and no secret is replaced. All of it fits the Free plan.',
  ].join('\n');
}
