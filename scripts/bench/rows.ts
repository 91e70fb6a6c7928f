import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { paths } from '../environment/paths.ts';
import { builtWorkerOptions } from '../serve/local-server.ts';
import { AS_DEPLOYED, startRunnel, type Workload, workerSource } from './contenders.ts';
import { judged, printTable } from './measure.ts';
import { startService } from './service.ts';

const SLOW_CALL_MS = 1000;
const ROWS_IN_A_FREE_DAY = 100_000;
/** Cloudflare's, beyond what the paid plan includes. An object is billed as 128 MB. */
const DOLLARS_A_MILLION = { rows: 1, objectRequests: 0.15, workerRequests: 0.3, objectSeconds: 12.5 * 0.128 };

interface Written {
  objects: number;
  d1: number;
  /** Rows that are still in the run's object, which clearing it deletes. */
  kept: number;
}

/** Rows written by a run and by its clearing, and what they cost. `seconds` is how long the run is taken to be awake. */
export async function rows(): Promise<void> {
  const quick = await startService({ delayMs: 100 });
  const slow = await startService({ delayMs: SLOW_CALL_MS });
  const examples: { name: string; workload: Workload; seconds: number; most?: number }[] = [
    { name: '10 `data/set` steps', workload: { steps: 10, calls: 0, url: '' }, seconds: 0.1, most: 12 },
    { name: '100 `data/set` steps', workload: { steps: 100, calls: 0, url: '' }, seconds: 0.1, most: 15 },
    {
      name: '10 steps, 3 of them calls of 1 s in a row',
      workload: { steps: 7, calls: 3, url: slow.url, shape: 'chain' },
      seconds: 3.1,
    },
    { name: '20 calls of 100 ms and a join', workload: { steps: 1, calls: 20, url: quick.url }, seconds: 0.5 },
  ];
  const counter = {
    type: 'ESModule',
    path: join(paths.builtWorker, 'row-counter.js'),
    contents: workerSource('row-counter.js'),
  };
  const runnel = await startRunnel({ modules: [counter, ...builtWorkerOptions().modules] }, AS_DEPLOYED);
  const written = () => runnel.client.call<Written>('GET', '/rows-written');
  const clearAll = () => runnel.tick(new Date(Date.now() + 31 * 86_400_000)).then(written);

  const table: (string | number)[][] = [];
  for (const { name, workload, seconds, most } of examples) {
    const call = await runnel.prepare(workload);
    const countOneRun = () =>
      call()
        .then(() => sleep(1000))
        .then(written);
    // The first delivery also sets up the trigger's own storage.
    await countOneRun().then(clearAll);
    const { objects, d1, kept } = await countOneRun();
    const cleared = (await clearAll()).d1;
    const dollars =
      (objects + kept + d1 + cleared) * DOLLARS_A_MILLION.rows +
      // One to start the run, and one to clear it.
      2 * DOLLARS_A_MILLION.objectRequests +
      DOLLARS_A_MILLION.workerRequests +
      seconds * DOLLARS_A_MILLION.objectSeconds;
    const freeRuns = Math.floor(ROWS_IN_A_FREE_DAY / Math.max(objects + kept, d1 + cleared));
    const count = most ? judged(String(objects), objects <= most, `at most ${most}`) : [objects, ''];
    table.push([name, ...count, d1, `${kept} + ${cleared}`, `$${dollars.toFixed(0)}`, freeRuns]);
  }
  const costs = ['A million runs', 'Runs in a Free day'];
  printTable(['One webhook run of', 'Object rows', 'Target', 'D1 rows', 'Rows to clear it', ...costs], table);
  await runnel.stop();
  for (const service of [quick, slow]) service.stop();
}
