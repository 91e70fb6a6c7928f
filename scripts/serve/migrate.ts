import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { paths } from '../environment/paths.ts';
import type { DataFolder } from './data-folder.ts';
import '../environment/no-telemetry.ts';

// The table that `wrangler d1 migrations apply` keeps, so that either tool can follow the other.
const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)`;

/** Applies new migrations before the app starts, so that no request or alarm meets an old schema. */
export async function migrate(data: DataFolder): Promise<void> {
  const names = readdirSync(paths.migrations)
    .filter((name) => name.endsWith('.sql'))
    .sort();
  const stamp = join(data.state, 'migrated');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === names.join()) return;

  const options = {
    modules: true,
    script: 'export default {}',
    d1Databases: ['DB'],
    resourcePersistencePath: data.resources,
    cf: false,
  };
  const miniflare = new Miniflare(convertV4MiniflareOptions(options));
  try {
    const db = await miniflare.getD1Database('DB');
    await db.prepare(CREATE_LEDGER).run();
    const applied = (await db.prepare('SELECT name FROM d1_migrations').raw()).flat();
    for (const name of names.filter((candidate) => !applied.includes(candidate))) {
      const statements = readFileSync(join(paths.migrations, name), 'utf8').split('--> statement-breakpoint');
      await db.batch([
        ...statements.map((sql) => db.prepare(sql)),
        db.prepare('INSERT INTO d1_migrations (name) VALUES (?)').bind(name),
      ]);
    }
  } finally {
    await miniflare.dispose();
  }
  writeFileSync(stamp, names.join());
}
