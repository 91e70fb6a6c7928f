import { AS_DEPLOYED, startFloor, startRunnel, startWorkflows, type Workload } from './contenders.ts';
import { judged, latencies, printTable, runMany, throughputs } from './measure.ts';
import { startService } from './service.ts';

const CALL_MS = 100;

export async function speed(): Promise<void> {
  const service = await startService({ delayMs: CALL_MS });
  const ten = { steps: 10, calls: 0, url: '' };
  const hundred = { ...ten, steps: 100 };
  const parallel = { steps: 1, calls: 20, url: service.url };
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
  service.stop();
}

/** Calls under a limit: a loop's own, and the platform's. The floor keeps to the same one. */
export async function calls(): Promise<void> {
  const [instant, slow] = [await startService(), await startService({ delayMs: CALL_MS })];
  const loop = { steps: 1, calls: 500, url: instant.url, shape: 'loop' } as const;
  const floor = await startFloor();
  const rows: string[][] = [];
  for (const [name, workload, settings, most] of [
    ['A loop of 500 calls, 32 at a time', { ...loop, atOnce: 32 }, {}, 1.5],
    ['The same, 6 at a time as deployed', { ...loop, atOnce: 6 }, AS_DEPLOYED, 2],
    [
      `20 parallel calls of ${CALL_MS} ms, 6 at a time`,
      { steps: 1, calls: 20, url: slow.url, atOnce: 6 },
      AS_DEPLOYED,
      1.3,
    ],
  ] as const) {
    const runnel = await startRunnel({}, settings);
    const [least = 0, time = 0] = await latencies([await floor.prepare(workload), await runnel.prepare(workload)], 3);
    const ratio = judged(`${(time / least).toFixed(2)} ×`, time / least <= most, `at most ${most} ×`);
    rows.push([name, `${least.toFixed(0)} ms`, `${time.toFixed(0)} ms`, ...ratio]);
    await runnel.stop();
  }
  printTable(['Workload, median', 'Floor', 'Runnel', 'Runnel to floor', 'Target'], rows);
  await floor.stop();
  for (const service of [instant, slow]) service.stop();
}
