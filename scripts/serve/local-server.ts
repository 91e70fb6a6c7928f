import { type ChildProcess, spawn } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { paths } from '../environment/paths.ts';
import { controlWorker, fireScheduled } from './control.ts';
import type { DataFolder } from './data-folder.ts';
import { LOOPBACK } from './defaults.ts';
import type { Restart } from './pausing.ts';
import { HoldingProxy } from './proxy.ts';
import { memoryLimitOf, recycleAbove } from './recycling.ts';
import { resolveName } from './resolver.ts';
import { collectGarbage } from './small-heap.ts';
import '../environment/no-telemetry.ts';

/** How long a restart waits for the requests under way, before it is put off. */
const DRAIN_MS = 5000;

export interface LocalServer {
  url: string;
  /** Fires the cron trigger, which nothing does by itself locally. */
  tick(time: Date): Promise<unknown>;
  restart?: Restart;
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

export const latestWorkerdPid = () => latestWorkerd?.pid;

// Miniflare does not say which process it starts.
subscribe('child_process', (message) => {
  const child = (message as { process: ChildProcess }).process;
  child.once('spawn', () => {
    if (!/workerd(\.exe)?$/.test(child.spawnfile)) return;
    latestWorkerd = child;
    endWithThisProcess(child);
  });
});

async function startRuntime(data: DataFolder, overrides: object) {
  const app = {
    ...builtWorkerOptions(),
    bindings: data.settings,
    serviceBindings: { RESOLVER: resolveName },
    ...overrides,
  };
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: '127.0.0.1',
      port: 0,
      cf: false,
      logRequests: false,
      resourcePersistencePath: data.resources,
      inspectorPort: app.inspectorPort,
      workers: [app, controlWorker(app)],
    }),
  );
  const { port } = await miniflare.ready;
  collectGarbage();
  return { miniflare, port: Number(port), pid: latestWorkerdPid() };
}

/** Serves the build with Miniflare, and not `wrangler dev`, whose second workerd in front doubles a request's time. */
export async function startLocalServer(port: number, data: DataFolder, overrides: object = {}, host = LOOPBACK) {
  const limitMb = memoryLimitOf(data.settings.RUNNEL_RESTART_AT_MB);
  const proxy = new HoldingProxy();
  const stopping = new AbortController();
  let runtime = await startRuntime(data, overrides);
  let restarting: Promise<unknown> = Promise.resolve();
  proxy.target = runtime.port;

  async function replaceRuntime(whileStopped?: () => Promise<unknown>): Promise<boolean> {
    // worker/index.ts halts outside work on this event, which no request can send.
    const { outcome, noRetry: isStillBusy } = await fireScheduled(runtime.miniflare, 'drain');
    if (outcome !== 'ok' || isStillBusy) return false;
    await runtime.miniflare.dispose();
    await whileStopped?.();
    runtime = await startRuntime(data, overrides);
    proxy.target = runtime.port;
    return true;
  }

  const server = {
    url: await proxy.listen(port, host),
    requests: proxy,
    tick: (scheduledTime: Date) => proxy.pass(() => fireScheduled(runtime.miniflare, '* * * * *', scheduledTime)),
    restart(whileStopped?: () => Promise<unknown>) {
      const result = proxy.whileIdle(DRAIN_MS, () => replaceRuntime(whileStopped));
      restarting = result.catch(() => undefined);
      return result;
    },
    async stop() {
      stopping.abort();
      proxy.close();
      await restarting;
      await runtime.miniflare.dispose();
    },
    workerdPid: () => runtime.pid,
    inspectorUrl: async () => (await runtime.miniflare.getInspectorURL()).href,
  };
  // A runtime that cannot be started again ends this process, so that whatever supervises it can start afresh.
  if (limitMb) void recycleAbove(limitMb, server, stopping.signal);
  return server;
}
