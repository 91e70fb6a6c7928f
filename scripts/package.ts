import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'vite';
import { ensureBuilt } from './build/build.ts';
import { LICENSES_FILE, writeNotices } from './build/notices.ts';
import { paths } from './environment/paths.ts';

/** Node strips no types under node_modules, so the package holds JavaScript. */
function bundle(input: Record<string, string>, outDir: string, external: string[]) {
  return build({
    configFile: false,
    root: paths.root,
    logLevel: 'warn',
    ssr: { noExternal: true, external },
    build: {
      ssr: true,
      license: { fileName: LICENSES_FILE },
      outDir: join(paths.dist, outDir),
      target: 'node24',
      assetsDir: '.',
      rolldownOptions: { input },
    },
  });
}

await ensureBuilt();
await bundle({ main: 'scripts/cli/main.ts' }, 'cli', ['miniflare', 'esbuild', 'wrangler']);
await bundle({ plugin: 'plugins/_sdk/index.ts', testing: 'plugins/_sdk/testing/index.ts' }, 'sdk', ['zod']);
writeNotices();
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'plugins/_sdk/tsconfig.package.json'], {
  cwd: paths.root,
  stdio: 'inherit',
});
