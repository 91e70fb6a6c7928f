import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openDataFolder } from '../serve/data-folder.ts';
import { startLocalServer } from '../serve/local-server.ts';
import { migrate } from '../serve/migrate.ts';
import { requireBuild } from './folder.ts';
import { prepareProjectPlugins } from './plugins.ts';
import { modulesWith } from './serve.ts';

/** Runs an empty Runnel with a project's plugins for as long as `use` takes, and keeps nothing of it. */
export async function withScratchInstance<Result>(project: string, use: (url: string, key: string) => Promise<Result>) {
  requireBuild();
  const plugins = await prepareProjectPlugins(project);
  const data = openDataFolder(mkdtempSync(join(tmpdir(), 'runnel-scratch-')));
  const key = randomUUID();
  data.settings.RUNNEL_ADMIN_KEY = key;
  try {
    await migrate(data);
    const server = await startLocalServer(0, data, { modules: modulesWith(plugins?.module) });
    return await use(server.url, key).finally(() => server.stop());
  } finally {
    rmSync(data.path, { recursive: true, force: true, maxRetries: 5 });
  }
}
