import { join } from 'node:path';
import { build } from 'vite';
import { ensureBuilt } from './build/build.ts';
import { paths } from './environment/paths.ts';

await ensureBuilt();

// Node strips no types under node_modules, so the package holds the command as JavaScript.
await build({
  configFile: false,
  root: paths.root,
  logLevel: 'warn',
  ssr: { noExternal: true, external: ['miniflare'] },
  build: {
    ssr: 'scripts/cli/main.ts',
    outDir: join(paths.dist, 'cli'),
    target: 'node24',
    assetsDir: '.',
  },
});
