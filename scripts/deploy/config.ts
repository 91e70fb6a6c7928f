import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { paths } from '../environment/paths.ts';
import { UserError } from '../environment/user-error.ts';

/** The Deploy button wants an id in wrangler.jsonc, and replaces this one with that of the database it makes. */
const PLACEHOLDER_DATABASE_ID = '00000000-0000-0000-0000-000000000000';

export interface Names {
  worker: string;
  database: string;
  bucket: string;
  /** Set when the configuration names a database by id, as it does after Cloudflare's Deploy button. */
  databaseId?: string;
}

/** Whether the Worker answers at its workers.dev address, and at the addresses of its versions. */
export interface WorkersDev {
  enabled: boolean;
  previews_enabled: boolean;
}

/** The parts of the built wrangler.json that a deploy reads or changes. */
interface BuiltConfig {
  name: string;
  compatibility_flags: string[];
  workers_dev?: boolean;
  preview_urls?: boolean;
  vars?: Record<string, unknown>;
  d1_databases: [{ binding: string; database_name: string; database_id?: string }, ...object[]];
  r2_buckets: [{ bucket_name: string }, ...object[]];
}

const readBuiltConfig = (folder: string): BuiltConfig =>
  JSON.parse(readFileSync(join(folder, 'wrangler.json'), 'utf8'));

function configuredNames(folder: string, instance: string | undefined): Names {
  const {
    name: worker,
    d1_databases: [database],
    r2_buckets: [bucket],
  } = readBuiltConfig(folder);
  if (instance && instance !== worker) return { worker: instance, database: instance, bucket: `${instance}-files` };
  const databaseId = database.database_id === PLACEHOLDER_DATABASE_ID ? undefined : database.database_id;
  return { worker, database: database.database_name, databaseId, bucket: bucket.bucket_name };
}

/**
 * The names in wrangler.jsonc, or those of a second instance. Workers Builds names the Worker that it is connected to,
 * and wrangler deploys that one whatever the configuration says.
 */
export function resolveNames(folder: string, instance: string | undefined): Names {
  const connectedWorker = process.env.WRANGLER_CI_OVERRIDE_NAME;
  if (connectedWorker && instance && connectedWorker !== instance) {
    throw new UserError(
      `This build is connected to the Worker "${connectedWorker}", so it cannot deploy "${instance}". Leave out --name`,
    );
  }
  const names = configuredNames(folder, instance);
  return connectedWorker ? { ...names, worker: connectedWorker } : names;
}

/** Writes the configuration to deploy with beside the built one, and gives its path. */
export function writeDeployConfig(folder: string, names: Names, workersDev?: WorkersDev): string {
  const built = readBuiltConfig(folder);
  const config = {
    ...built,
    name: names.worker,
    topLevelName: names.worker,
    // What was set in the dashboard survives an upgrade. Left unsaid, wrangler would turn workers.dev on.
    keep_vars: true,
    workers_dev: built.workers_dev ?? workersDev?.enabled,
    preview_urls: built.preview_urls ?? workersDev?.previews_enabled,
    vars: { RUNNEL_BLOCK_PRIVATE: 'true', ...built.vars },
    // So that a workflow can call this instance's own public address.
    compatibility_flags: [...new Set([...built.compatibility_flags, 'global_fetch_strictly_public'])],
    d1_databases: [
      {
        binding: built.d1_databases[0].binding,
        database_name: names.database,
        database_id: names.databaseId,
        migrations_dir: paths.migrations,
      },
      ...built.d1_databases.slice(1),
    ],
    r2_buckets: [{ ...built.r2_buckets[0], bucket_name: names.bucket }, ...built.r2_buckets.slice(1)],
  };
  const path = join(folder, 'wrangler.deploy.json');
  writeFileSync(path, JSON.stringify(config, null, 2));
  return path;
}
