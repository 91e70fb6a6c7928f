import { ensureBuilt } from './build/build.ts';
import { startLocalServer } from './serve/local-server.ts';
import { serveFromFlags } from './serve/serve.ts';

await serveFromFlags(
  async (port, data, host) => {
    await ensureBuilt();
    return startLocalServer(port, data, {}, host);
  },
  { takesHost: true },
);
