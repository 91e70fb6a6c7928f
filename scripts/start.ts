import { ensureBuilt } from './lib/build.ts';
import { startLocalServer } from './lib/local-server.ts';
import { serveFromFlags } from './lib/serve.ts';

await serveFromFlags(async (port, data) => {
  await ensureBuilt();
  return startLocalServer(port, data);
});
