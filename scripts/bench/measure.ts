import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export const MB = 2 ** 20;

export type Call = () => Promise<void>;

/** Lets work that a run leaves behind, such as its index row, end before another contender is timed. */
const SETTLE_MS = 100;

export const median = (values: number[]) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;

export async function timeOf(call: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await call();
  return performance.now() - start;
}

/** The CPU time that a process's main thread has used, which other work on the machine changes little. Needs Linux. */
export const cpuMsOf = (pid: number | undefined) =>
  Number(readFileSync(`/proc/${pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6;

export async function runMany(call: Call, runs: number, callers: number): Promise<void> {
  let left = runs;
  await Promise.all(
    Array.from({ length: callers }, async () => {
      while (left-- > 0) await call();
    }),
  );
}

/** Takes turns between the calls, so that a slow spell of the machine falls on all of them. The first round is warm-up. */
async function inRounds(calls: Call[], rounds: number, sample: (call: Call) => Promise<number[]>): Promise<number[]> {
  const samples = calls.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, call] of calls.entries()) {
      const taken = await sample(call);
      if (round > 0) samples[index]?.push(...taken);
      await sleep(SETTLE_MS);
    }
  }
  return samples.map(median);
}

/** The median milliseconds of each call, made back to back. */
export function latencies(calls: Call[], runsPerRound: number): Promise<number[]> {
  return inRounds(calls, 5, async (call) => {
    const times: number[] = [];
    for (let run = 0; run < runsPerRound; run++) times.push(await timeOf(call));
    return times;
  });
}

/** The median runs a second of each call. */
export function throughputs(calls: Call[], runsPerRound: number, callers: number): Promise<number[]> {
  return inRounds(calls, 3, async (call) => [
    (runsPerRound * 1000) / (await timeOf(() => runMany(call, runsPerRound, callers))),
  ]);
}

export function printTable(header: string[], rows: (string | number)[][]): void {
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log();
}

/** A figure beside its target. Missing one makes the benchmark exit with 1. */
export function judged(figure: string, isMet: boolean, target: string): string[] {
  if (!isMet) process.exitCode = 1;
  return [figure, `${target}${isMet ? '' : ' (missed)'}`];
}
