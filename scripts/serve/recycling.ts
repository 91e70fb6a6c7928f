import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { UserError } from '../environment/user-error.ts';

const DEFAULT_LIMIT_MB = 540;
const CHECK_MS = 1000;
const RETRY_MS = 15_000;
// A young runtime that is large is busy with large values, and a restart would mend nothing.
const LEAST_REQUESTS = 2000;
const LEAST_AGE_MS = 3_600_000;
/** While a request has been under way this long, others are not made to wait for its end. */
const LONG_REQUEST_MS = 5000;

export interface Recyclable {
  workerdPid(): number | undefined;
  requests: { readonly passed: number; readonly longestRequestMs: number };
  /** Says whether it could be done without interrupting anything. */
  restart(): Promise<boolean>;
}

/** Undefined when restarts are off. */
export function memoryLimitOf(setting = String(DEFAULT_LIMIT_MB)): number | undefined {
  if (setting.trim().toLowerCase() === 'off') return undefined;
  if (Number(setting) > 0) return Number(setting);
  throw new UserError(`RUNNEL_RESTART_AT_MB takes a number of megabytes or "off", not "${setting}"`);
}

/** NaN where the system does not say, as on Windows. */
export async function residentMb(pid: number | undefined): Promise<number> {
  try {
    if (process.platform === 'linux')
      return Number(/VmRSS:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
    return Number((await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)])).stdout) / 1024;
  } catch {
    return Number.NaN;
  }
}

/** workerd keeps some memory for every object that it has had, and returns none to the system. Only a restart frees it. */
export async function recycleAbove(limitMb: number, server: Recyclable, stopped: AbortSignal): Promise<void> {
  const { requests } = server;
  let start = { at: Date.now(), passed: requests.passed };
  for (let waitMs = CHECK_MS; !stopped.aborted; ) {
    await sleep(waitMs, undefined, { ref: false });
    waitMs = CHECK_MS;
    const isWorn = requests.passed - start.passed >= LEAST_REQUESTS || Date.now() - start.at >= LEAST_AGE_MS;
    const usedMb = isWorn ? await residentMb(server.workerdPid()) : 0;
    if (!(usedMb > limitMb) || requests.longestRequestMs > LONG_REQUEST_MS || stopped.aborted) continue;
    if (await server.restart()) {
      console.log(`Restarted the runtime, which had grown to ${usedMb.toFixed(0)} MB`);
      start = { at: Date.now(), passed: requests.passed };
    } else {
      waitMs = RETRY_MS;
    }
  }
}
