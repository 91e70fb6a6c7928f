import { setTimeout } from 'node:timers/promises';
import type { Inbox } from '../inbox.ts';
import type { Host } from '../run.ts';

/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

async function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  for (let left = milliseconds; left > 0; left -= LONGEST_TIMER_MS) {
    await setTimeout(Math.min(left, LONGEST_TIMER_MS), undefined, { signal });
  }
}

/** Runs in this process's memory. Nothing is stored, so a run does not outlive it. */
export function nodeHost(inbox: Inbox): Host {
  return {
    record: (_key, work) => work(),
    sleep: (_key, milliseconds) => sleep(milliseconds),
    waitForEvent(_key, name, timeoutMs) {
      const timer = new AbortController();
      return inbox.take(name, () => sleep(timeoutMs, timer.signal)).finally(() => timer.abort());
    },
    respond: async (reply) => console.error(`Response: ${JSON.stringify(reply)}`),
  };
}
