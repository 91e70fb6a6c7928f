import type { Run } from '../../worker/workflow/run.ts';
import { type Runnel, startRunnel } from './contenders.ts';
import { heapReader, mostHeld, sampleDuring } from './heap.ts';
import { judged, MB, median, printTable, timeOf } from './measure.ts';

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

const ROUNDS = 5;

async function prepare(runnel: Runnel, title: string, document: object) {
  const { id } = await runnel.client.call<{ id: string }>('POST', '/workflows', document);
  async function runOver(count: number): Promise<void> {
    const input = Array.from({ length: count }, (_, index) => ({ id: index, text: String(index).padEnd(1000, '.') }));
    const { output, error } = await runnel.client.call<Run>('POST', `/workflows/${id}/runs?wait=120`, { input });
    if (output !== count) throw new Error(`${title} gave ${output}: ${error?.message}`);
  }
  await runOver(1000);
  return { title, runOver, short: [] as number[], long: [] as number[] };
}

export async function loop(): Promise<void> {
  const runnel = await startRunnel({ inspectorPort: 0 });
  const looping = await prepare(runnel, 'A loop', LOOP);
  const each = await prepare(runnel, 'A step with `each`', EACH);
  // They take turns, so that a slow minute on the machine slows both.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { runOver, short, long } of [looping, each]) {
      short.push(await timeOf(() => runOver(1000)));
      long.push(await timeOf(() => runOver(10_000)));
    }
  }

  const heap = await heapReader(runnel);
  const idle = await heap.read();
  const rows: string[][] = [];
  for (const { title, runOver, short, long } of [looping, each]) {
    const samples: number[] = [];
    for (let round = 0; round < 2; round++) samples.push(...(await sampleDuring(runOver(10_000), heap.read)));
    const [held, growth] = [(mostHeld(samples) - idle) / MB, median(long) / median(short)];
    rows.push(
      [`${title}: 1,000 items, median`, `${median(short).toFixed(0)} ms`, ''],
      [
        `${title}: 10,000 items, median`,
        ...judged(`${median(long).toFixed(0)} ms, ${growth.toFixed(1)} × as long`, growth <= 12, 'at most 12 ×'),
      ],
      [
        `${title}: most memory held by 10,000, over an idle ${(idle / MB).toFixed(0)} MB`,
        ...judged(`${held.toFixed(0)} MB`, held <= 64, 'at most 64 MB'),
      ],
      [`${title}: highest single reading`, `${((Math.max(...samples) - idle) / MB).toFixed(0)} MB`, ''],
    );
  }
  heap.close();
  const ratio = median(each.long) / median(looping.long);
  rows.push(['Time of `each` to that of the loop', ...judged(`${ratio.toFixed(2)} ×`, ratio <= 1.1, 'at most 1.1 ×')]);
  printTable(['Items of 1 KB', 'Runnel', 'Target'], rows);
  await runnel.stop();
}
