import { globSync } from 'node:fs';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { unstable_getMiniflareWorkerOptions } from 'wrangler';
import type { DataFolder } from './data-folder.ts';
import { paths } from './paths.ts';
import { resolveName } from './resolver.ts';
import './no-telemetry.ts';

export interface LocalServer {
  url: string;
  /** Fires the cron trigger, which nothing does by itself locally. */
  tick(time: Date): Promise<unknown>;
  stop(): Promise<void>;
}

function builtModules(main: string) {
  const others = globSync('**/*.{js,wasm}', { cwd: paths.builtWorker }).map((file) => join(paths.builtWorker, file));
  return [...new Set([main, ...others])].map((path) => ({
    path,
    type: path.endsWith('.wasm') ? ('CompiledWasm' as const) : ('ESModule' as const),
  }));
}

/** Serves the build with Miniflare alone: `wrangler dev` puts a proxy in front, which doubles a request's time. */
export async function startLocalServer(port: number, data: DataFolder): Promise<LocalServer> {
  const { workerOptions, main = '' } = unstable_getMiniflareWorkerOptions(join(paths.builtWorker, 'wrangler.json'));
  const { modulesRules: _rules, ...worker } = workerOptions;
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      ...worker,
      name: 'runnel',
      modules: builtModules(main),
      modulesRoot: paths.builtWorker,
      bindings: data.settings,
      serviceBindings: { RESOLVER: resolveName },
      host: '127.0.0.1',
      port,
      cf: false,
      logRequests: false,
      resourcePersistencePath: data.resources,
    }),
  );
  const { origin } = await miniflare.ready;
  return {
    url: origin,
    tick: async (scheduledTime) => (await miniflare.getWorker()).scheduled({ cron: '* * * * *', scheduledTime }),
    stop: () => miniflare.dispose(),
  };
}
