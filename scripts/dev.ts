import { createServer, normalizePath } from 'vite';
import { viteConfig } from './build/vite-config.ts';
import { paths } from './environment/paths.ts';
import { serveFromFlags } from './serve/serve.ts';

await serveFromFlags(async (port, data) => {
  const config = viteConfig({ persistState: { path: data.state }, config: { vars: data.settings } });
  const vite = await createServer({
    ...config,
    configFile: false,
    // Vite serves any file of the project, and the data folder holds the secrets.
    server: { host: '127.0.0.1', port, strictPort: true, fs: { deny: [`${normalizePath(data.path)}/**`] } },
  });
  // Vite's root is web/, and outside that it watches only the files that are already imported.
  vite.watcher.add(paths.plugins);
  await vite.listen();
  const url = new URL(vite.resolvedUrls?.local[0] ?? '').origin;
  return {
    url,
    tick: (time) => fetch(`${url}/cdn-cgi/local/scheduled?time=${time.getTime()}`),
    stop: () => vite.close(),
  };
});
