import { cloudflare, type PluginConfig } from '@cloudflare/vite-plugin';
import tailwindcss from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import type { UserConfig } from 'vite';
import { paths } from './scripts/lib/paths.ts';
import './scripts/lib/no-telemetry.ts';

/** `npm run dev` passes its data folder and secrets as `worker`. */
export function viteConfig(worker: PluginConfig = {}): UserConfig {
  return {
    root: paths.web,
    cacheDir: `${paths.root}/node_modules/.vite`,
    plugins: [
      react(),
      tailwindcss(),
      cloudflare({ configPath: paths.wranglerConfig, inspectorPort: false, ...worker }),
    ],
    build: {
      outDir: paths.dist,
      emptyOutDir: true,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { checks: { moduleLevelDirective: false } },
    },
  };
}

export default viteConfig();
