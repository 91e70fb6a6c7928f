import type { Run } from '../../worker/workflow/run.ts';
import { startRunnel } from './contenders.ts';
import { heapReader, mostHeld, sampleDuring } from './heap.ts';
import { judged, MB, median, printTable, timeOf } from './measure.ts';
import { startService } from './service.ts';

const ANSWERS = 32;
const RECORD_BYTES = 200;
const RECORDS = Math.floor((9 * MB) / RECORD_BYTES);

function record(id: number) {
  const fields = { id, name: `Customer ${id}`, email: `c${id}@example.com`, total: id * 1.25, paid: id % 2 === 0 };
  return { ...fields, note: String(id).padEnd(RECORD_BYTES - JSON.stringify({ ...fields, note: '' }).length - 1, '.') };
}

const documentFor = (url: string) => ({
  nodes: [
    { id: 'start', type: 'trigger/manual' },
    {
      id: 'each',
      type: 'flow/loop',
      config: { items: '{{ trigger }}', concurrency: ANSWERS, collect: '{{ steps.call.body.count }}' },
    },
    { id: 'call', type: 'http/request', config: { url } },
  ],
  edges: [
    { from: 'start', to: 'each' },
    { from: 'each', port: 'each', to: 'call' },
  ],
  output: '{{ steps.each.results }}',
});

/** The isolate's memory while large answers come in side by side, and how a small run fares beside them. */
export async function answers(): Promise<void> {
  const items = Array.from({ length: RECORDS }, (_, id) => record(id));
  const service = await startService({ json: JSON.stringify({ count: RECORDS, items }) });
  const runnel = await startRunnel({ inspectorPort: 0 });
  const { id } = await runnel.client.call<{ id: string }>('POST', '/workflows', documentFor(service.url));
  const smallRun = await runnel.prepare({ steps: 10, calls: 0, url: '' });
  await smallRun();

  async function fetchAll(runs: number): Promise<void> {
    const input = Array(ANSWERS / runs).fill(0);
    const start = () => runnel.client.call<Run>('POST', `/workflows/${id}/runs?wait=120`, { input });
    for (const { output, error, status } of await Promise.all(Array.from({ length: runs }, start))) {
      if (String(output) !== String(input.map(() => RECORDS))) throw new Error(`A run is ${status}: ${error?.message}`);
    }
  }

  const heap = await heapReader(runnel);
  const rows: string[][] = [];
  for (const runs of [1, ANSWERS]) {
    const samples = await sampleDuring(fetchAll(runs), heap.read);
    const held = mostHeld(samples) / MB;
    const times = await sampleDuring(fetchAll(runs), () => timeOf(smallRun));
    rows.push([
      runs === 1 ? 'In one run' : `In ${runs} runs`,
      `${median(times).toFixed(0)} ms, ${Math.max(...times).toFixed(0)} ms`,
      `${(Math.max(...samples) / MB).toFixed(0)} MB of ${samples.length}`,
      ...judged(`${held.toFixed(0)} MB`, held < 100, 'under 100 MB'),
    ]);
  }
  heap.close();
  const title = `${ANSWERS} answers of 9 MB at once`;
  printTable([title, 'A small run beside them: median, longest', 'Highest reading', 'Live memory', 'Target'], rows);
  await runnel.stop();
  service.stop();
}
