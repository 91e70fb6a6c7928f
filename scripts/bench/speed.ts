import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { paths } from '../environment/paths.ts';
import { builtWorkerOptions } from '../serve/local-server.ts';
import { startFloor, startRunnel, startWorkflows, type Workload, workerSource } from './contenders.ts';
import { judged, latencies, printTable, runMany, throughputs } from './measure.ts';

const CALL_MS = 100;

async function withSlowService(
  use: (workloads: Record<'ten' | 'hundred' | 'parallel', Workload>) => Promise<void>,
): Promise<void> {
  const service = createServer((_, response) =>
    setTimeout(() => response.setHeader('content-type', 'application/json').end('{"ok":true}'), CALL_MS),
  );
  await once(service.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(service.address() as AddressInfo).port}/`;
  await use({
    ten: { steps: 10, calls: 0, url },
    hundred: { steps: 100, calls: 0, url },
    parallel: { steps: 1, calls: 20, url },
  });
  service.close().closeAllConnections();
}

export const speed = () =>
  withSlowService(async ({ ten, hundred, parallel }) => {
    const contenders = [await startFloor(), await startWorkflows(), await startRunnel()] as const;
    const callsFor = (workload: Workload) => Promise.all(contenders.map((contender) => contender.prepare(workload)));
    // The compiler has to have seen the code, as it has on any instance in use.
    for (const call of await callsFor(ten)) await runMany(call, 100, 1);

    const rows: string[][] = [];
    for (const [name, workload, runs, most] of [
      ['10 `data/set` steps, median', ten, 30, 1.5],
      ['100 such steps, median', hundred, 20, 0.6],
      [`20 parallel calls of ${CALL_MS} ms and a join, median`, parallel, 6, 1.3],
    ] as const) {
      const times = await latencies(await callsFor(workload), runs);
      const ratio = (times[2] ?? 0) / (times[0] ?? 0);
      rows.push([
        name,
        ...times.map((time) => `${time.toFixed(1)} ms`),
        ...judged(`${ratio.toFixed(2)} ×`, ratio <= most, `at most ${most} ×`),
      ]);
    }
    const rates = await throughputs(await callsFor(ten), 160, 16);
    const ratio = (rates[2] ?? 0) / (rates[0] ?? 0);
    rows.push([
      '10 steps, 16 callers, runs a second',
      ...rates.map((rate) => rate.toFixed(0)),
      ...judged(`${ratio.toFixed(2)} ×`, ratio >= 0.7, 'at least 0.7 ×'),
    ]);
    printTable(['Workload', 'Floor', 'Workflows emulator', 'Runnel', 'Runnel to floor', 'Target'], rows);

    const [plain = 0, computed = 0] = await latencies(
      [await contenders[2].prepare(hundred), await contenders[2].prepare({ ...hundred, computes: true })],
      10,
    );
    const extra = (computed - plain) / hundred.steps;
    printTable(
      ['Measure', 'Runnel', 'Target'],
      [
        [
          'A JavaScript expression in place of a path, for each step',
          ...judged(`${extra.toFixed(2)} ms more`, extra <= 1, 'at most 1 ms'),
        ],
      ],
    );
    for (const contender of contenders) await contender.stop();
  });

export const rows = () =>
  withSlowService(async (workloads) => {
    const counter = {
      type: 'ESModule',
      path: join(paths.builtWorker, 'row-counter.js'),
      contents: workerSource('row-counter.js'),
    };
    const runnel = await startRunnel({ modules: [counter, ...builtWorkerOptions().modules] });
    const written = () => runnel.client.call<{ objects: number; d1: number }>('GET', '/rows-written');
    const table: (string | number)[][] = [];
    for (const workload of Object.values(workloads)) {
      const call = await runnel.prepare(workload);
      const countOneRun = () =>
        call()
          .then(() => sleep(1000))
          .then(written);
      // The first delivery also sets up the trigger's own storage.
      await countOneRun();
      const { objects, d1 } = await countOneRun();
      table.push([
        workload.calls > 0 ? `${workload.calls} calls and a join` : `${workload.steps} \`data/set\` steps`,
        objects,
        d1,
      ]);
    }
    printTable(['One run of', 'Durable Object rows written', 'D1 rows written'], table);
    await runnel.stop();
  });
