import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const SECRET_NAMES = ['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY', 'RUNNEL_SETUP_TOKEN'] as const;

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

function ensureSecrets(file: string): Settings {
  const stored = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  if (SECRET_NAMES.every((name) => stored[name])) return stored;
  const secrets = {
    ...Object.fromEntries(SECRET_NAMES.map((name) => [name, randomBytes(32).toString('hex')])),
    ...stored,
  };
  writeFileSync(`${file}.new`, `${JSON.stringify(secrets, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
  return secrets;
}

export function openDataFolder(given: string): DataFolder {
  const path = resolve(process.env.INIT_CWD ?? '.', given);
  mkdirSync(path, { recursive: true, mode: 0o700 });
  const fromEnvironment = Object.entries(process.env).filter(([name, value]) => name.startsWith('RUNNEL_') && value);
  const settings = {
    ...ensureSecrets(join(path, 'secrets.json')),
    ...Object.fromEntries(fromEnvironment),
    RUNNEL_LOCAL: 'true',
  } as Settings;
  return { path, state: join(path, 'state'), resources: join(path, 'state/v3'), settings };
}
