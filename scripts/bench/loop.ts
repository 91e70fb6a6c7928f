import type { Run } from '../../worker/workflow/run.ts';
import { startRunnel } from './contenders.ts';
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
  for (let round = 0; round < 3; round++) samples.push(...(await sampleDuring(loopOver(10_000), heap.read)));
  heap.close();

  const held = (mostHeld(samples) - idle) / MB;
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
