import { mkdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PROJECT_MODULE, paths } from '../environment/paths.ts';
import type { DataFolder } from '../serve/data-folder.ts';
import { builtWorkerOptions, startLocalServer } from '../serve/local-server.ts';
import { prepareProjectPlugins } from './plugins.ts';

/** An editor saves a file in several writes. */
const SETTLE_MS = 150;
const RETRY_MS = 1000;

export function modulesWith(projectModule: string | undefined) {
  const replaced = join(paths.builtWorker, PROJECT_MODULE);
  const { modules } = builtWorkerOptions();
  return modules.map((module: { path: string }) =>
    module.path === replaced ? { ...module, contents: projectModule } : module,
  );
}

/** Calls `onChange` after a change, and never twice at once. */
function watchPlugins(project: string, onChange: () => Promise<void>): void {
  const folder = join(project, 'plugins');
  mkdirSync(folder, { recursive: true });
  let latest = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  watch(folder, { recursive: true }, (_event, file) => {
    if (file?.endsWith('.test.ts')) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      latest = latest
        .then(onChange)
        .catch((error: unknown) => console.error('The plugins could not be reloaded', error));
    }, SETTLE_MS);
  });
}

/** Serves the built Worker with a project's plugins. With `reloads`, a change to them takes effect at once. */
export async function serveProject(
  project: string,
  { host, port }: { host: string; port: number },
  data: DataFolder,
  reloads: boolean,
) {
  let plugins = await prepareProjectPlugins(project);
  // Read again at each restart of the runtime.
  const overrides = {
    get modules() {
      return modulesWith(plugins?.module);
    },
  };
  const server = await startLocalServer(port, data, overrides, host);

  async function reload(): Promise<void> {
    const changed = await prepareProjectPlugins(project);
    // Runs that are under way would fail for want of a plugin that is only half typed.
    if (changed?.faults.some((fault) => !plugins?.faults.includes(fault)))
      return console.error('The plugins that loaded last are still being served');
    if (changed?.module === plugins?.module) return;
    plugins = changed;
    while (!(await server.restart())) await sleep(RETRY_MS);
    console.log('Reloaded the plugins. Reload the editor to see a changed form');
  }

  if (reloads) watchPlugins(project, reload);
  return server;
}
