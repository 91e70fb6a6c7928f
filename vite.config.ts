import { cloudflare, type PluginConfig } from '@cloudflare/vite-plugin';
import tailwindcss from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import type { Plugin, UserConfig } from 'vite';
import { droppableSchemas } from './scripts/lib/droppable-schemas.ts';
import { paths } from './scripts/lib/paths.ts';
import { sandboxAlias } from './scripts/lib/sandbox-wasm.ts';
import { staticHeadersFile } from './worker/auth/policies.ts';
import './scripts/lib/no-telemetry.ts';

/** Written by the build alone, since hot reload needs an inline script that the policy forbids. */
const securityHeaders: Plugin = {
  name: 'security-headers',
  applyToEnvironment: ({ name }) => name === 'client',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: '_headers', source: staticHeadersFile() });
  },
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
      securityHeaders,
      cloudflare({ configPath: paths.wranglerConfig, inspectorPort: false, ...worker }),
    ],
    build: {
      outDir: paths.dist,
      emptyOutDir: true,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { checks: { moduleLevelDirective: false, ineffectiveChunkOptimization: false } },
    },
  };
}

export default viteConfig();
