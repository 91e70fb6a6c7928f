import { randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  globSync,
  mkdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { decodeText } from '../../plugins/_sdk/body/text.ts';
import { UserError } from '../environment/user-error.ts';

export const SECRET_NAMES = ['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY', 'RUNNEL_SETUP_TOKEN'] as const;

export type Settings = Record<(typeof SECRET_NAMES)[number], string> & Record<string, string>;

/** The folder that holds all of a local instance's state. */
export interface DataFolder {
  path: string;
  /** In the layout that wrangler's `--persist-to` takes. */
  state: string;
  /** Where Miniflare keeps D1, R2 and the Durable Objects. */
  resources: string;
  /** The folder's secrets, under any RUNNEL_ variables of the environment. */
  settings: Settings;
}

export const newSecrets = (names: readonly string[]) =>
  Object.fromEntries(names.map((name) => [name, randomBytes(32).toString('hex')]));

/** Held until this process ends. The system drops the lock however that happens, so none is ever left behind. */
const locks: DatabaseSync[] = [];

export const LOCK_FILE = 'lock';

/** False when another process has the folder. */
export function tryToLock(path: string): boolean {
  const database = new DatabaseSync(join(path, LOCK_FILE));
  try {
    database.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
  } catch {
    return false;
  }
  locks.push(database);
  return true;
}

function readSecrets(file: string): Partial<Settings> {
  try {
    return existsSync(file) ? JSON.parse(decodeText(readFileSync(file))) : {};
  } catch (error) {
    throw new UserError(`${file} cannot be read: ${(error as Error).message}. Mend it, or restore it from a backup`);
  }
}

function holdsConnections(resources: string): boolean {
  return globSync('d1/*/*.sqlite', { cwd: resources }).some((file) => {
    const database = new DatabaseSync(join(resources, file));
    try {
      const hasTable = database.prepare("SELECT 1 FROM sqlite_master WHERE name = 'connections'").get();
      return hasTable && database.prepare('SELECT 1 FROM connections LIMIT 1').get();
    } finally {
      database.close();
    }
  });
}

function ensureSecrets(file: string, resources: string): Partial<Settings> {
  const stored = readSecrets(file);
  let missing = SECRET_NAMES.filter((name) => !stored[name]);
  if (missing.includes('RUNNEL_ENCRYPTION_KEY') && holdsConnections(resources)) {
    if (!process.env.RUNNEL_ENCRYPTION_KEY) {
      throw new UserError(
        `The data folder holds encrypted connections, and ${file} has no RUNNEL_ENCRYPTION_KEY. Restore that file from a backup. If the key is lost, set RUNNEL_ENCRYPTION_KEY to a new one, and enter each connection's secrets again`,
      );
    }
    missing = missing.filter((name) => name !== 'RUNNEL_ENCRYPTION_KEY');
  }
  if (missing.length === 0) return stored;
  const secrets = { ...stored, ...newSecrets(missing) };
  writeFileSync(`${file}.new`, `${JSON.stringify(secrets, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
  return secrets;
}

export function openDataFolder(given: string): DataFolder {
  const path = resolve(given);
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new UserError(`${path} cannot be the data folder: ${(error as Error).message}`);
  }
  if (!tryToLock(path)) {
    throw new UserError(
      `The data folder ${path} is in use by another Runnel. Stop that one, or choose another folder with --data`,
    );
  }
  const resources = join(path, 'state/v3');
  const fromEnvironment = Object.entries(process.env).filter(([name, value]) => name.startsWith('RUNNEL_') && value);
  const settings = {
    // Local workerd has no such limit, so this is the paid plan's.
    RUNNEL_SUBREQUESTS: '10000',
    ...ensureSecrets(join(path, 'secrets.json'), resources),
    ...Object.fromEntries(fromEnvironment),
    RUNNEL_LOCAL: 'true',
  } as Settings;
  return { path, state: join(path, 'state'), resources, settings };
}
