import { UserError } from '../environment/user-error.ts';
import { SECRET_NAMES } from '../serve/data-folder.ts';
import { type CloudflareApi, CloudflareError } from './cloudflare-api.ts';
import type { Names, WorkersDev } from './config.ts';

const CODES = { noBucket: 10_006, noWorker: 10_007, noSubdomain: 10_007, r2NotEnabled: 10_042, noDatabase: 7404 };

export interface Database {
  uuid: string;
  name: string;
}

interface Binding {
  name: string;
  id?: string;
  bucket_name?: string;
}

/** What an account already has of an instance. */
export interface Survey {
  /** `other` is a Worker of that name that is not Runnel, such as the one that Workers Builds starts with. */
  worker: 'absent' | 'other' | 'runnel';
  database?: Database;
  hasBucket: boolean;
  /** Names of what the Worker uses today and will no longer use. */
  replaced: string[];
  missingSecrets: string[];
  workersDev?: WorkersDev;
}

async function requireSubdomain(api: CloudflareApi): Promise<void> {
  // A token for one Worker may not read this, and then the account has Workers already.
  const subdomain = await api.find('/workers/subdomain', CODES.noSubdomain).catch((error) => {
    if (error instanceof CloudflareError && error.isNotPermitted) return 'unknown';
    throw error;
  });
  if (subdomain) return;
  throw new UserError(
    'This account has no workers.dev subdomain, which Cloudflare asks for before a first Worker. Open Workers & Pages in the dashboard once to get one, and run this again. Nothing was changed',
  );
}

async function hasBucket(api: CloudflareApi, name: string): Promise<boolean> {
  try {
    return (await api.find(`/r2/buckets/${name}`, CODES.noBucket)) !== undefined;
  } catch (error) {
    if (!(error instanceof CloudflareError) || error.code !== CODES.r2NotEnabled) throw error;
    throw new UserError(
      'R2 is not enabled on this account, and Runnel keeps files there. Enable it in the Cloudflare dashboard under R2 (it has a free tier), and run this again. Nothing was changed',
    );
  }
}

/** An upgrade stays on the database that the Worker uses, unless the configuration gives the id of another. */
async function findDatabase(api: CloudflareApi, names: Names, boundId?: string): Promise<Database | undefined> {
  const byId = (id: string) => api.find<Database>(`/d1/database/${id}`, CODES.noDatabase);
  if (names.databaseId) {
    const configured = await byId(names.databaseId);
    if (configured) return configured;
    throw new UserError(
      `This account has no D1 database ${names.databaseId}. Correct database_id in wrangler.jsonc, or remove it. Nothing was changed`,
    );
  }
  const bound = boundId ? await byId(boundId) : undefined;
  if (bound) return bound;
  // The API also lists names that only contain the one asked for.
  const similar = await api.list<Database>('/d1/database', { name: names.database });
  return similar.find(({ name }) => name === names.database);
}

/** A deploy sets the cron trigger last. Without it, an address that is off is a first deploy that failed, not a choice. */
async function chosenWorkersDev(api: CloudflareApi, script: string): Promise<WorkersDev | undefined> {
  const { schedules } = await api.call<{ schedules: unknown[] }>(`${script}/schedules`);
  return schedules.length > 0 ? api.call<WorkersDev>(`${script}/subdomain`) : undefined;
}

/** Only reads. */
export async function survey(api: CloudflareApi, names: Names): Promise<Survey> {
  await requireSubdomain(api);
  const script = `/workers/scripts/${names.worker}`;
  const settings = await api.find<{ bindings?: Binding[] }>(`${script}/settings`, CODES.noWorker);
  const binding = (wanted: string) => settings?.bindings?.find(({ name }) => name === wanted);
  const isRunnel = binding('RUNS') !== undefined;
  const [boundDatabase, boundBucket] = isRunnel ? [binding('DB')?.id, binding('FILES')?.bucket_name] : [];

  const database = await findDatabase(api, names, boundDatabase);
  const replaced: string[] = [];
  if (boundDatabase && boundDatabase !== database?.uuid) replaced.push(`the D1 database ${boundDatabase}`);
  if (boundBucket && boundBucket !== names.bucket) replaced.push(`the R2 bucket "${boundBucket}"`);
  const otherWorker = settings ? 'other' : 'absent';
  return {
    worker: isRunnel ? 'runnel' : otherWorker,
    database,
    hasBucket: await hasBucket(api, names.bucket),
    replaced,
    // A key that was entered as a plain variable, or bound from a secrets store, counts too.
    missingSecrets: SECRET_NAMES.filter((name) => !binding(name)),
    workersDev: isRunnel ? await chosenWorkersDev(api, script) : undefined,
  };
}

async function holdsConnections(api: CloudflareApi, database: Database): Promise<boolean> {
  const findsRow = async (sql: string) => {
    const [answer] = await api.call<[{ results: unknown[] }]>(`/d1/database/${database.uuid}/query`, { sql });
    return answer.results.length > 0;
  };
  const hasTable = await findsRow("SELECT 1 FROM sqlite_master WHERE name = 'connections'");
  return hasTable && findsRow('SELECT 1 FROM connections LIMIT 1');
}

/** A new key would leave every stored connection unreadable. */
export async function refuseToReplaceKey(api: CloudflareApi, names: Names, found: Survey): Promise<void> {
  if (!found.database || !found.missingSecrets.includes('RUNNEL_ENCRYPTION_KEY')) return;
  if (!(await holdsConnections(api, found.database))) return;
  throw new UserError(
    [
      `The D1 database "${found.database.name}" holds encrypted connections, and the Worker "${names.worker}" has no RUNNEL_ENCRYPTION_KEY. A new key could not read them, so nothing was changed.`,
      'If the database belongs to a Worker of another name, deploy under that name. Otherwise give this one the key, and deploy again:',
      `  npx wrangler secret put RUNNEL_ENCRYPTION_KEY --name ${names.worker}`,
      "If the key is lost, put a new one in the same way, and enter each connection's secrets again.",
    ].join('\n'),
  );
}
