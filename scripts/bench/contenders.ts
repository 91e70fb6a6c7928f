import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { Client } from '../cli/client.ts';
import { openDataFolder } from '../serve/data-folder.ts';
import { startLocalServer } from '../serve/local-server.ts';
import { migrate } from '../serve/migrate.ts';

/** `calls` requests to `url` side by side, and then `steps` steps in a row. */
export interface Workload {
  steps: number;
  calls: number;
  url: string;
  /** Each step is a JavaScript expression rather than a path. */
  computes?: boolean;
}

export interface Contender {
  /** Gives a function that makes one run, and checks its result. */
  prepare(workload: Workload): Promise<() => Promise<void>>;
  stop(): Promise<void>;
}

const KEY = 'a-key-for-the-benchmark';
const scratchFolder = () => mkdtempSync(join(tmpdir(), 'runnel-bench-'));

export const workerSource = (name: string) => readFileSync(join(import.meta.dirname, 'workers', name), 'utf8');

function caller(address: string, workload: Workload): () => Promise<void> {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(workload) };
  return async () => {
    const text = await (await fetch(address, init)).text();
    if (JSON.parse(text).step !== workload.steps - 1) throw new Error(`A run answered ${text}`);
  };
}

async function inMiniflare(script: string, bindings: object): Promise<Contender> {
  const folder = scratchFolder();
  const options = {
    name: 'peer',
    modules: true,
    script: workerSource(script),
    compatibilityDate: '2026-10-01',
    cf: false,
    resourcePersistencePath: folder,
  };
  const miniflare = new Miniflare(convertV4MiniflareOptions({ ...options, ...bindings, logRequests: false }));
  const { origin } = await miniflare.ready;
  return {
    prepare: async (workload) => caller(origin, workload),
    stop: () => miniflare.dispose().then(() => rmSync(folder, { recursive: true })),
  };
}

export const startFloor = () =>
  inMiniflare('floor.js', { durableObjects: { FLOOR: { className: 'Floor', useSQLite: true } } });
export const startWorkflows = () =>
  inMiniflare('workflows.js', { workflows: { STEPS: { name: 'steps', className: 'Steps' } } });

function documentFor({ steps, calls, url, computes }: Workload) {
  const requests = Array.from({ length: calls }, (_, id) => ({
    id: `call${id}`,
    type: 'http/request',
    config: { url },
  }));
  const chain = Array.from({ length: steps }, (_, step) => {
    const before = step > 0 ? `steps.s${step - 1}.step` : 'trigger.body.steps';
    return {
      id: `s${step}`,
      type: 'data/set',
      config: { value: { step, before: `{{ ${before}${computes ? ' * 2 + 1' : ''} }}` } },
    };
  });
  const intoChain =
    calls > 0
      ? requests.flatMap(({ id }) => [
          { from: 'hook', to: id },
          { from: id, to: 's0' },
        ])
      : [{ from: 'hook', to: 's0' }];
  return {
    nodes: [
      { id: 'hook', type: 'trigger/webhook', config: { auth: 'none', respond: 'result' } },
      ...requests,
      ...chain,
    ],
    edges: [...intoChain, ...chain.slice(1).map(({ id }, index) => ({ from: `s${index}`, to: id }))],
    output: `{{ steps.s${steps - 1} }}`,
  };
}

/** Runnel as `npm start` serves it, on a new data folder. */
export async function startRunnel(options: object = {}) {
  const data = openDataFolder(scratchFolder());
  data.settings.RUNNEL_ADMIN_KEY = KEY;
  await migrate(data);
  const server = await startLocalServer(0, data, options);
  const client = new Client(server.url, KEY);
  return {
    client,
    url: server.url,
    setupToken: data.settings.RUNNEL_SETUP_TOKEN,
    workerdPid: server.workerdPid,
    inspectorUrl: server.inspectorUrl,
    async prepare(workload: Workload) {
      const { id } = await client.call<{ id: string }>('POST', '/workflows', documentFor(workload));
      await client.call('POST', `/workflows/${id}/publish`);
      return caller(`${server.url}/hooks/${id}/hook`, workload);
    },
    stop: () => server.stop().then(() => rmSync(data.path, { recursive: true })),
  };
}

export type Runnel = Awaited<ReturnType<typeof startRunnel>>;
