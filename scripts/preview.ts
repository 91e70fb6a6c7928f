import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ensureBuilt } from './build/build.ts';
import { paths, wranglerScript } from './environment/paths.ts';
import { UserError } from './environment/user-error.ts';
import { serveFromFlags } from './serve/serve.ts';

// `wrangler dev` on the build, with the secrets and the migrated database of the data folder.
await serveFromFlags(async (port, data) => {
  await ensureBuilt();
  const secrets = join(data.path, 'wrangler.env');
  writeFileSync(
    secrets,
    Object.entries(data.settings)
      .map(([name, value]) => `${name}='${value}'\n`)
      .join(''),
    { mode: 0o600 },
  );
  const flags = [
    '--ip',
    '127.0.0.1',
    '--port',
    String(port),
    '--inspector-port',
    '0',
    '--persist-to',
    data.state,
    '--env-file',
    secrets,
  ];
  const wrangler = spawn(
    process.execPath,
    [wranglerScript(), 'dev', '--local', '--config', paths.builtConfig, ...flags],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );

  const url = await new Promise<string>((resolve, reject) => {
    wrangler.once('exit', () => reject(new UserError('wrangler dev stopped')));
    createInterface(wrangler.stdout).on('line', (line) => {
      console.log(line);
      const ready = /Ready on .*?(http:\/\/[\d.]+:\d+)/.exec(line)?.[1];
      if (ready) resolve(ready);
    });
  });
  return {
    url,
    tick: (time) => fetch(`${url}/cdn-cgi/local/scheduled?time=${time.getTime()}`),
    async stop() {
      wrangler.kill();
      await once(wrangler, 'exit');
    },
  };
});
