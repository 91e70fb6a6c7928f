import { cloudflare, type PluginConfig } from '@cloudflare/vite-plugin';
import tailwindcss from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import type { Plugin, UserConfig } from 'vite';
import { staticHeadersFile } from '../../worker/auth/policies.ts';
import { paths } from '../environment/paths.ts';
import { droppableSchemas } from './droppable-schemas.ts';
import { editorPreload } from './editor-preload.ts';
import { LICENSES_FILE } from './notices.ts';
import { replaceablePlugins } from './replaceable-plugins.ts';
import { sandboxAlias } from './sandbox-wasm.ts';
import '../environment/no-telemetry.ts';

/** Written by the build alone, since hot reload needs an inline script that the policy forbids. */
const securityHeaders: Plugin = {
  name: 'security-headers',
  applyToEnvironment: ({ name }) => name === 'client',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: '_headers', source: staticHeadersFile() });
  },
};

/**
 * Each of these would be a request of its own, and a request costs more than its few hundred bytes.
 * The search list is left out, since it would bring its library into every page's first load.
 */
const SMALL_PARTS = {
  name: 'parts',
  test: /lucide-react|web\/(ui(?!\/search-list)|session|api|features\/account)\/|worker\/workflow\/(json|limits|node-type)\.ts/,
  minShareCount: 2,
  maxModuleSize: 4000,
};

/** `npm run dev` passes its data folder and secrets as `worker`. */
export function viteConfig(worker: PluginConfig = {}): UserConfig {
  return {
    root: paths.web,
    resolve: { alias: sandboxAlias },
    cacheDir: `${paths.root}/node_modules/.vite`,
    plugins: [
      react(),
      tailwindcss(),
      droppableSchemas(),
      editorPreload,
      replaceablePlugins,
      securityHeaders,
      cloudflare({ configPath: paths.wranglerConfig, inspectorPort: false, ...worker }),
    ],
    environments: {
      client: {
        build: {
          rolldownOptions: {
            output: { codeSplitting: { groups: [{ name: 'app', tags: ['$initial'] }, SMALL_PARTS] } },
          },
        },
      },
    },
    build: {
      outDir: paths.dist,
      emptyOutDir: true,
      license: { fileName: LICENSES_FILE },
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { checks: { moduleLevelDirective: false, ineffectiveChunkOptimization: false } },
    },
  };
}
