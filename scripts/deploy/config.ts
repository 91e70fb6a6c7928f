import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { paths } from '../environment/paths.ts';
import type { Names } from './survey.ts';

/** The parts of the built wrangler.json that a deploy reads or changes. */
interface BuiltConfig {
  name: string;
  compatibility_flags: string[];
  vars?: Record<string, unknown>;
  d1_databases: [{ database_name: string; database_id?: string }];
  r2_buckets: [{ bucket_name: string }];
}

const readBuiltConfig = (): BuiltConfig => JSON.parse(readFileSync(paths.builtConfig, 'utf8'));

/** The names in wrangler.jsonc, or those of a second instance called `name`. */
export function namesFor(name: string | undefined): Names {
  const {
    name: worker,
    d1_databases: [database],
    r2_buckets: [bucket],
  } = readBuiltConfig();
  if (name && name !== worker) return { worker: name, database: name, bucket: `${name}-files` };
  return { worker, database: database.database_name, databaseId: database.database_id, bucket: bucket.bucket_name };
}

/** Writes the configuration to deploy with beside the built one, and gives its path. */
export function writeDeployConfig(names: Names): string {
  const built = readBuiltConfig();
  const config = {
    ...built,
    name: names.worker,
    topLevelName: names.worker,
    // Variables that were set in the dashboard survive an upgrade.
    keep_vars: true,
    vars: { RUNNEL_BLOCK_PRIVATE: 'true', ...built.vars },
    // So that a workflow can call this instance's own public address.
    compatibility_flags: [...new Set([...built.compatibility_flags, 'global_fetch_strictly_public'])],
    d1_databases: [
      {
        ...built.d1_databases[0],
        database_name: names.database,
        database_id: names.databaseId,
        migrations_dir: paths.migrations,
      },
    ],
    r2_buckets: [{ ...built.r2_buckets[0], bucket_name: names.bucket }],
  };
  const path = join(paths.builtWorker, 'wrangler.deploy.json');
  writeFileSync(path, JSON.stringify(config, null, 2));
  return path;
}
