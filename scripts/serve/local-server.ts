import { type ChildProcess, spawn } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { paths } from '../environment/paths.ts';
import type { DataFolder } from './data-folder.ts';
import { resolveName } from './resolver.ts';
import '../environment/no-telemetry.ts';

export interface LocalServer {
  url: string;
  /** Fires the cron trigger, which nothing does by itself locally. */
  tick(time: Date): Promise<unknown>;
  stop(): Promise<void>;
}

/** Miniflare's options for the built Worker. The build works them out, so that starting needs no wrangler. */
export function builtWorkerOptions() {
  const options = JSON.parse(readFileSync(paths.miniflareOptions, 'utf8'));
  const files = new Set(['index.js', ...globSync('**/*.{js,wasm}', { cwd: paths.builtWorker })]);
  return {
    ...options,
    name: 'runnel',
    assets: { ...options.assets, directory: paths.builtEditor },
    modulesRoot: paths.builtWorker,
    modules: [...files].map((file) => ({
      path: join(paths.builtWorker, file),
      type: file.endsWith('.wasm') ? 'CompiledWasm' : 'ESModule',
    })),
  };
}

/** If this process is killed outright, workerd would live on with the port and the data. A shell that outlives us ends it. */
function endWithThisProcess(child: ChildProcess): void {
  if (process.platform === 'win32') return;
  const guard = spawn('sh', ['-c', `trap '' INT TERM; read -r _ || kill -9 ${child.pid}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.once('exit', () => guard.kill('SIGKILL'));
}

let latestWorkerd: ChildProcess | undefined;

// Miniflare does not say which process it starts.
subscribe('child_process', (message) => {
  const child = (message as { process: ChildProcess }).process;
  child.once('spawn', () => {
    if (!/workerd(\.exe)?$/.test(child.spawnfile)) return;
    latestWorkerd = child;
    endWithThisProcess(child);
  });
});

/** Serves the build with Miniflare alone: `wrangler dev` puts a proxy in front, which doubles a request's time. */
export async function startLocalServer(port: number, data: DataFolder, overrides: object = {}) {
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      ...builtWorkerOptions(),
      bindings: data.settings,
      serviceBindings: { RESOLVER: resolveName },
      host: '127.0.0.1',
      port,
      cf: false,
      logRequests: false,
      resourcePersistencePath: data.resources,
      ...overrides,
    }),
  );
  const { origin } = await miniflare.ready;
  return {
    url: origin,
    tick: async (scheduledTime: Date) => (await miniflare.getWorker()).scheduled({ cron: '* * * * *', scheduledTime }),
    stop: () => miniflare.dispose(),
    workerdPid: latestWorkerd?.pid,
    inspectorUrl: async () => (await miniflare.getInspectorURL()).href,
  };
}
