import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { Client } from '../cli/client.ts';
import { openDataFolder } from '../serve/data-folder.ts';
import { startLocalServer } from '../serve/local-server.ts';
import { migrate } from '../serve/migrate.ts';

/** `calls` requests to `url`, and then `steps` steps in a row. */
export interface Workload {
  steps: number;
  calls: number;
  url: string;
  /** The calls are made side by side, unless they are steps in a row or the passes of a loop. */
  shape?: 'chain' | 'loop';
  /** How many calls the floor and a loop may have in flight. */
  atOnce?: number;
  /** Each step is a JavaScript expression rather than a path. */
  computes?: boolean;
}

export interface Contender {
  /** Gives a function that makes one run, and checks its result. */
  prepare(workload: Workload): Promise<() => Promise<void>>;
  stop(): Promise<void>;
}

export const KEY = 'a-key-for-the-benchmark';
/** The limits that a run has on Cloudflare, on the paid plan. */
export const AS_DEPLOYED = { RUNNEL_CALLS_IN_FLIGHT: '6' };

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

/** The steps that make a workload's calls, and the edges that lead from `hook` through them to `s0`. */
function callsFor({ calls, url, shape, atOnce }: Workload): { nodes: object[]; edges: object[] } {
  const request = (id: string) => ({ id, type: 'http/request', config: { url } });
  if (shape === 'loop') {
    const config = { items: Array(calls).fill(0), concurrency: atOnce, collect: '{{ steps.call.body }}' };
    return {
      nodes: [{ id: 'each', type: 'flow/loop', config }, request('call')],
      edges: [
        { from: 'hook', to: 'each' },
        { from: 'each', port: 'each', to: 'call' },
        { from: 'each', port: 'done', to: 's0' },
      ],
    };
  }
  const ids = Array.from({ length: calls }, (_, index) => `call${index}`);
  const inRow = (between: string[]) =>
    [...between, 's0'].map((to, index) => ({ from: between[index - 1] ?? 'hook', to }));
  return {
    nodes: ids.map(request),
    edges: shape === 'chain' || calls === 0 ? inRow(ids) : ids.flatMap((id) => inRow([id])),
  };
}

export function documentFor(workload: Workload) {
  const { steps, computes } = workload;
  const calls = callsFor(workload);
  const chain = Array.from({ length: steps }, (_, step) => {
    const before = step > 0 ? `steps.s${step - 1}.step` : 'trigger.body.steps';
    return {
      id: `s${step}`,
      type: 'data/set',
      config: { value: { step, before: `{{ ${before}${computes ? ' * 2 + 1' : ''} }}` } },
    };
  });
  return {
    nodes: [
      { id: 'hook', type: 'trigger/webhook', config: { auth: 'none', respond: 'result' } },
      ...calls.nodes,
      ...chain,
    ],
    edges: [...calls.edges, ...chain.slice(1).map(({ id }, index) => ({ from: `s${index}`, to: id }))],
    output: `{{ steps.s${steps - 1} }}`,
  };
}

/** Runnel as `npm start` serves it, on a new data folder. */
export async function startRunnel(options: object = {}, settings: Record<string, string> = {}) {
  const data = openDataFolder(scratchFolder());
  Object.assign(data.settings, { RUNNEL_ADMIN_KEY: KEY, ...settings });
  await migrate(data);
  const server = await startLocalServer(0, data, options);
  const client = new Client(server.url, KEY);
  return {
    client,
    url: server.url,
    setupToken: data.settings.RUNNEL_SETUP_TOKEN,
    workerdPid: server.workerdPid,
    tick: server.tick,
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
