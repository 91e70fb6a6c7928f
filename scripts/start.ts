import { ensureBuilt } from './lib/build.ts';
import { startLocalServer } from './lib/local-server.ts';
import { serve } from './lib/serve.ts';
import { runCommand } from './lib/user-error.ts';

await runCommand(() =>
  serve(async (port, data) => {
    await ensureBuilt();
    return startLocalServer(port, data);
  }),
);
