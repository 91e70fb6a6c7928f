import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Run } from '../../worker/workflow/run.ts';
import { type Runnel, startRunnel } from './contenders.ts';
import { judged, median, printTable, runMany, timeOf } from './measure.ts';

const MB = 2 ** 20;
const SOAK_RUNS = 10_000;
const SOAK_SAMPLES = 10;
const MOST_NUDGES = 1000;

/** Gives a function that reads the Worker's live memory after a collection, through V8's inspector. */
async function heapReader(runnel: Runnel): Promise<{ read(): Promise<number>; close(): void }> {
  const address = `${await runnel.inspectorUrl()}core:user:runnel`;
  const socket = new WebSocket(address, { headers: { origin: 'http://localhost' } });
  await once(socket, 'open');
  const waiting = new Map<number, (result: Record<string, number>) => void>();
  socket.addEventListener('message', ({ data }) => {
    const reply = JSON.parse(data);
    waiting.get(reply.id)?.(reply.result);
  });
  function ask(method: string): Promise<Record<string, number>> {
    const id = waiting.size + 1;
    socket.send(JSON.stringify({ id, method }));
    return new Promise((resolve) => waiting.set(id, resolve));
  }
  return {
    async read() {
      let bytes: number | undefined;
      // Asked for the moment that the collection ends, or new garbage would count as held.
      void ask('HeapProfiler.collectGarbage')
        .then(() => ask('Runtime.getHeapUsage'))
        .then(({ usedSize = 0, backingStorageSize = 0 }) => {
          bytes = usedSize + backingStorageSize;
        });
      // workerd collects only while it handles a request.
      for (let requests = 0; requests < MOST_NUDGES; requests++) {
        await runnel.client.call('GET', '/health');
        if (bytes !== undefined) return bytes;
      }
      throw new Error('The inspector did not answer');
    },
    close: () => socket.close(),
  };
}

const LOOP = {
  nodes: [
    { id: 'start', type: 'trigger/manual' },
    { id: 'each', type: 'flow/loop', config: { items: '{{ trigger }}', collect: '{{ steps.copy.id }}' } },
    { id: 'copy', type: 'data/set', config: { value: '{{ loop.item }}' } },
  ],
  edges: [
    { from: 'start', to: 'each' },
    { from: 'each', port: 'each', to: 'copy' },
  ],
  output: '{{ steps.each.results.length }}',
};

const EACH = {
  nodes: [
    { id: 'start', type: 'trigger/manual' },
    {
      id: 'copy',
      type: 'data/set',
      each: { items: '{{ trigger }}', collect: '{{ steps.copy.id }}' },
      config: { value: '{{ item }}' },
    },
  ],
  edges: [{ from: 'start', to: 'copy' }],
  output: '{{ steps.copy.results.length }}',
};

export async function loop(): Promise<void> {
  await measureList('A loop', LOOP);
  await measureList('A step with each', EACH);
}

async function measureList(title: string, document: object): Promise<void> {
  const runnel = await startRunnel({ inspectorPort: 0 });
  const { id } = await runnel.client.call<{ id: string }>('POST', '/workflows', document);
  async function loopOver(count: number): Promise<void> {
    const input = Array.from({ length: count }, (_, index) => ({ id: index, text: String(index).padEnd(1000, '.') }));
    const { output, error } = await runnel.client.call<Run>('POST', `/workflows/${id}/runs?wait=120`, { input });
    if (output !== count) throw new Error(`The loop gave ${output}: ${error?.message}`);
  }

  const times: [number[], number[]] = [[], []];
  await loopOver(1000);
  for (let round = 0; round < 5; round++) {
    times[0].push(await timeOf(() => loopOver(1000)));
    times[1].push(await timeOf(() => loopOver(10_000)));
  }
  const [short, long] = times.map(median) as [number, number];

  const heap = await heapReader(runnel);
  const idle = await heap.read();
  const samples: number[] = [];
  for (let round = 0; round < 3; round++) {
    let isRunning = true;
    const running = loopOver(10_000).finally(() => {
      isRunning = false;
    });
    while (isRunning) samples.push(await heap.read());
    await running;
  }
  heap.close();

  // A burst of work can still come between a collection and its reading. What is held shows in two readings in a row.
  const lasting = samples.slice(1).map((bytes, index) => Math.min(bytes, samples[index] ?? 0));
  const held = (Math.max(...lasting) - idle) / MB;
  printTable(
    [`${title} over items of 1 KB`, 'Runnel', 'Target'],
    [
      ['1,000 items, median', `${short.toFixed(0)} ms`, ''],
      [
        '10,000 items, median',
        ...judged(`${long.toFixed(0)} ms, ${(long / short).toFixed(1)} × as long`, long / short <= 12, 'at most 12 ×'),
      ],
      [
        `Most memory held by 10,000, over an idle ${(idle / MB).toFixed(0)} MB (${samples.length} samples)`,
        ...judged(`${held.toFixed(0)} MB`, held <= 64, 'at most 64 MB'),
      ],
      ['Highest single reading, garbage included', `${((Math.max(...samples) - idle) / MB).toFixed(0)} MB`, ''],
    ],
  );
  await runnel.stop();
}

/** Needs Linux's /proc. */
export async function soak(): Promise<void> {
  const runnel = await startRunnel();
  const call = await runnel.prepare({ steps: 10, calls: 0, url: '' });
  const proc = `/proc/${runnel.workerdPid}`;
  const sample = () => ({
    memory: Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`${proc}/status`, 'utf8'))?.[1]) / 1024,
    files: readdirSync(`${proc}/fd`).length,
  });
  const samples: ReturnType<typeof sample>[] = [];
  for (let part = 0; part < SOAK_SAMPLES; part++) {
    await runMany(call, SOAK_RUNS / SOAK_SAMPLES, 16);
    samples.push(sample());
  }
  // workerd keeps an idle object, and its files, for 10 seconds.
  await sleep(15_000);
  const rest = sample();

  const row = (name: string, key: 'memory' | 'files') => {
    const values = samples.map((taken) => taken[key]);
    const growth = Math.max(...values.slice(-3)) / Math.max(...values.slice(2, 5)) - 1;
    return [
      name,
      values.map(Math.round).join(', '),
      Math.round(rest[key]),
      ...judged(`${(growth * 100).toFixed(0)} %`, growth <= 0.15, 'at most 15 %'),
    ];
  };
  printTable(
    [
      'workerd, over 10,000 runs',
      'After each 1,000',
      'At rest',
      'Growth from runs 3,000–5,000 to the last 3,000',
      'Target',
    ],
    [row('Resident memory, MB', 'memory'), row('Open files', 'files')],
  );
  await runnel.stop();
}
