import { limits } from '../../workflow/limits.ts';

// The local server replaces its runtime when that has grown. Every object of a local instance is in one isolate,
// so this module sees all the outside work, and can bring it to a halt at which a restart interrupts nothing.

const POLL_MS = 20;
const LONGEST_DRAIN_MS = 5000;
/** Time for the last answers to be read and stored. */
const SETTLE_MS = 200;
/** If no restart follows, work goes on by itself. */
const LONGEST_HALT_MS = 30_000;

const underWay = new Set<{ since: number }>();
/** Attempts halt first, since those under way may need further calls to finish. */
const haltedUntil = { attempt: 0, call: 0 };

/** Counts outside work, once no halt is on. Call the result when the work has ended. */
export async function beginOutsideWork(kind: keyof typeof haltedUntil): Promise<() => void> {
  while (Date.now() < haltedUntil[kind]) await scheduler.wait(POLL_MS);
  const work = { since: Date.now() };
  underWay.add(work);
  return () => underWay.delete(work);
}

/** Says whether all outside work ended in time. If it did not, nothing stays halted. */
export async function drainOutsideWork(): Promise<boolean> {
  const deadline = Date.now() + LONGEST_DRAIN_MS;
  // An object that was reset never reports the end of its work.
  for (const work of underWay) if (Date.now() - work.since > 2 * limits.timeoutMs) underWay.delete(work);
  haltedUntil.attempt = deadline + LONGEST_HALT_MS;
  while (underWay.size > 0 && Date.now() < deadline) await scheduler.wait(POLL_MS);
  if (underWay.size > 0) {
    haltedUntil.attempt = 0;
    return false;
  }
  haltedUntil.call = haltedUntil.attempt;
  await scheduler.wait(SETTLE_MS);
  return true;
}
