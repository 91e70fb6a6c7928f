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
    let [files, workerdMb] = [0, 0];
    const totals = await sampleDuring(runMany(call, RUNS / PARTS, 16), async () => {
      await sleep(SAMPLE_MS);
      const pid = runnel.workerdPid();
      const used = (await residentMb(pid)) || 0;
      runtimes.add(pid);
      files = Math.max(files, openFiles(pid));
      workerdMb = Math.max(workerdMb, used);
      return used + (await residentMb(process.pid));
    });
    const both = Math.max(...totals);
    const row = [(part * RUNS) / PARTS, runtimes.size - 1, files, workerdMb.toFixed(0)];
    rows.push([...row, ...judged(both.toFixed(0), both < 600, 'under 600')]);
    console.error(`${row[0]} runs, ${both.toFixed(0)} MB`);
  }
  printTable(['Up to run', 'Restarts', 'Most open files', 'Most MB of workerd', 'With Node', 'Target'], rows);
  await runnel.stop();
}
