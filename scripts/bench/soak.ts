import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { residentMb } from '../serve/recycling.ts';
import { startRunnel } from './contenders.ts';
import { sampleDuring } from './heap.ts';
import { judged, printTable, runMany } from './measure.ts';

const RUNS = Number(process.env.SOAK_RUNS ?? 100_000);
const PARTS = 10;
const SAMPLE_MS = 250;

function openFiles(pid: number | undefined): number {
  try {
    return readdirSync(`/proc/${pid}/fd`).length;
  } catch {
    // The runtime is being replaced.
    return 0;
  }
}

/** Needs Linux's /proc. Every answer is checked, so a request that a restart loses ends it. */
export async function soak(): Promise<void> {
  const runnel = await startRunnel();
  const call = await runnel.prepare({ steps: 10, calls: 0, url: '' });
  const runtimes = new Set<number | undefined>();
  const rows: (string | number)[][] = [];
  for (let part = 1; part <= PARTS; part++) {
    let [files, nodeMb] = [0, 0];
    const samples = await sampleDuring(runMany(call, RUNS / PARTS, 16), async () => {
      await sleep(SAMPLE_MS);
      const pid = runnel.workerdPid();
      runtimes.add(pid);
      files = Math.max(files, openFiles(pid));
      nodeMb = Math.max(nodeMb, await residentMb(process.pid));
      return (await residentMb(pid)) || 0;
    });
    const most = Math.max(...samples);
    const row = [(part * RUNS) / PARTS, runtimes.size - 1, files, nodeMb.toFixed(0)];
    rows.push([...row, ...judged(most.toFixed(0), most < 600, 'under 600')]);
    console.error(`So far: ${rows.at(-1)?.join(', ')}`);
  }
  const header = ['Up to run', 'Restarts', 'Most open files', 'Most MB of Node, callers included'];
  printTable([...header, 'Most MB of workerd', 'Target'], rows);
  await runnel.stop();
}
