import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { openDataFolder } from '../serve/data-folder.ts';
import { builtWorkerOptions, latestWorkerdPid } from '../serve/local-server.ts';
import { migrate } from '../serve/migrate.ts';
import { documentFor, KEY } from './contenders.ts';
import { cpuMsOf, judged, median, printTable } from './measure.ts';

// On Cloudflare the front Worker and the objects are metered apart, and the Free plan gives the front 10 ms a request.
// Here copies of the Worker, each an isolate that has served nothing, stand in front of warm objects and a warm D1.

const COPIES = 5;
const WARM_UPS = 8;
/** Lets what a request leaves behind, such as its run's index row, be counted with it. */
const SETTLE_MS = 200;

interface Call {
  method: string;
  path: string;
  body?: object;
}

async function startCopies(copies: number, data: ReturnType<typeof openDataFolder>) {
  const { assets: _, ...built } = builtWorkerOptions();
  const main = { ...built, bindings: data.settings, unsafeDirectSockets: [{ port: 0 }] };
  const objects = Object.entries<object>(built.durableObjects);
  const durableObjects = Object.fromEntries(objects.map(([name, of]) => [name, { ...of, scriptName: main.name }]));
  const fronts = Array.from({ length: copies }, (_, index) => ({ ...main, name: `front${index}`, durableObjects }));
  const options = {
    workers: [main, ...fronts],
    cf: false,
    logRequests: false,
    resourcePersistencePath: data.resources,
  };
  const miniflare = new Miniflare(convertV4MiniflareOptions(options));
  await miniflare.ready;
  const pid = latestWorkerdPid();

  async function send(worker: string, { method, path, body }: Call): Promise<string> {
    const headers = { authorization: `Bearer ${KEY}`, 'content-type': 'application/json' };
    const address = new URL(path, await miniflare.unsafeGetDirectURL(worker));
    const response = await fetch(address, { method, headers, body: body && JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return text;
  }

  async function cpuOf(worker: string, call: Call): Promise<number> {
    const before = cpuMsOf(pid);
    await send(worker, call);
    await sleep(SETTLE_MS);
    return cpuMsOf(pid) - before;
  }

  return {
    startupMs: cpuMsOf(pid),
    names: fronts.map(({ name }) => name),
    send,
    cpuOf,
    stop: () => miniflare.dispose(),
  };
}

/** Needs Linux's /proc. */
export async function cold(): Promise<void> {
  const data = openDataFolder(mkdtempSync(join(tmpdir(), 'runnel-bench-')));
  data.settings.RUNNEL_ADMIN_KEY = KEY;
  await migrate(data);
  const alone = await startCopies(0, data);
  const body = documentFor({ steps: 10, calls: 0, url: '' });
  const { id } = JSON.parse(await alone.send('runnel', { method: 'POST', path: '/api/workflows', body }));
  await alone.send('runnel', { method: 'POST', path: `/api/workflows/${id}/publish` });
  await alone.stop();

  const calls: [name: string, call: Call][] = [
    ['A webhook', { method: 'POST', path: `/hooks/${id}/hook`, body: { steps: 10 } }],
    ['`GET /api/actions`', { method: 'GET', path: '/api/actions' }],
    ['An export', { method: 'GET', path: `/api/workflows/${id}/export?target=node` }],
    ['A validation', { method: 'POST', path: '/api/validate', body }],
    ['A list of runs', { method: 'GET', path: '/api/runs' }],
  ];
  const rows: string[][] = [];
  const startups: number[] = [];
  for (const [name, call] of calls) {
    const runtime = await startCopies(COPIES, data);
    startups.push((runtime.startupMs - alone.startupMs) / COPIES);
    for (let count = 0; count < WARM_UPS; count++) await runtime.cpuOf('runnel', call);
    const [first, warm]: [number[], number[]] = [[], []];
    for (const front of runtime.names) {
      first.push(await runtime.cpuOf(front, call));
      warm.push(await runtime.cpuOf('runnel', call));
    }
    const extra = median(first) - median(warm);
    rows.push([name, `${median(warm).toFixed(1)} ms`, `${extra.toFixed(1)} ms`, '']);
    await runtime.stop();
  }
  const startup = median(startups);
  rows.push(['Starting an isolate', '', ...judged(`${startup.toFixed(0)} ms`, startup < 1000, 'under 1,000 ms')]);
  printTable(['CPU time of', 'Warm, with the objects and D1', 'More in a cold front Worker', 'Target'], rows);
  rmSync(data.path, { recursive: true });
}
