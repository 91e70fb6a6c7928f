import { createHash } from 'node:crypto';
import { existsSync, globSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { paths } from '../environment/paths.ts';
import '../environment/no-telemetry.ts';

const SOURCES = [
  '{worker,web,plugins}/**/*.*',
  'package-lock.json',
  'scripts/{build,environment}/*.ts',
  'vite.config.ts',
  'wrangler.jsonc',
];
const NOT_SOURCES = ['**/*.test.ts', '**/testing/**', 'web/e2e/**'];

function fingerprint(): string {
  const hash = createHash('sha256');
  for (const file of globSync(SOURCES, { cwd: paths.root, exclude: NOT_SOURCES }).sort()) {
    const { size, mtimeMs } = statSync(join(paths.root, file));
    hash.update(`${file} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex');
}

/** Tells Miniflare and wrangler how to run the build. */
async function describeBuild(): Promise<void> {
  const { unstable_getMiniflareWorkerOptions } = await import('wrangler');
  const {
    modulesRules: _rules,
    assets,
    ...options
  } = unstable_getMiniflareWorkerOptions(paths.builtConfig).workerOptions;
  // Without the folder's path, since a packed build runs somewhere else.
  writeFileSync(
    paths.miniflareOptions,
    JSON.stringify({ ...options, assets: { ...(assets as object), directory: undefined } }),
  );

  // The package holds this file, and nobody's paths belong there.
  const {
    configPath: _path,
    userConfigPath: _userPath,
    ...config
  } = JSON.parse(readFileSync(paths.builtConfig, 'utf8'));
  writeFileSync(paths.builtConfig, JSON.stringify(config));

  const names = globSync('[!_]*/index.ts', { cwd: paths.plugins }).map(dirname);
  writeFileSync(paths.builtInPluginNames, JSON.stringify(names));

  // Vite leaves this pointer under web/, where a wrangler that is run from the root does not look.
  mkdirSync(join(paths.root, '.wrangler/deploy'), { recursive: true });
  writeFileSync(
    join(paths.root, '.wrangler/deploy/config.json'),
    JSON.stringify({ configPath: '../../dist/runnel/wrangler.json' }),
  );
}

/** Builds the editor and the Worker into dist/, unless no source has changed since the last build. */
export async function ensureBuilt(): Promise<void> {
  const stamp = join(paths.dist, 'fingerprint');
  const current = fingerprint();
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  console.log('Building…');
  const { createBuilder } = await import('vite');
  await (await createBuilder({ configFile: join(paths.root, 'vite.config.ts'), logLevel: 'warn' })).buildApp();
  await describeBuild();
  writeFileSync(stamp, current);
}
