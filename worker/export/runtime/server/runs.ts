import { limits } from '../../../workflow/limits.ts';
import type { RunEvent } from '../inbox.ts';
import type { Reply } from '../run.ts';
import type { Start } from '../start.ts';

export type RunState =
  { status: 'running' } | { status: 'succeeded'; output: unknown } | { status: 'failed'; error: { message: string } };

/** A platform's runs. */
export interface Runs {
  start(start: Start): Promise<string>;
  find(id: string): Promise<RunState | undefined>;
  send(id: string, event: RunEvent): Promise<void>;
  reply(id: string): Promise<Reply | undefined>;
}

const FIRST_POLL_MS = 25;
const LONGEST_POLL_MS = 1000;

/** Looks at a run until it ends, until `interrupt` gives something, or until the time is up. */
export async function watch(runs: Runs, id: string, seconds: number, interrupt?: () => Promise<Reply | undefined>) {
  const deadline = Date.now() + Math.min(seconds, limits.waitSeconds) * 1000;
  for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 2, LONGEST_POLL_MS)) {
    const state = await runs.find(id);
    const reply = await interrupt?.();
    if (reply || state?.status !== 'running' || !(Date.now() < deadline)) return { state, reply };
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
