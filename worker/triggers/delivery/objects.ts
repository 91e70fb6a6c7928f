import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { deleteDeliveriesBefore } from '../../store/deliveries.ts';
import { limits } from '../../workflow/limits.ts';

const PREFIX = 'deliveries/';
const ROWS_PER_QUERY = 1000;
/** Enough to keep up with one trigger at its full rate. */
const ROUNDS_PER_TICK = 12;

// Keys start with the time, so that the sweep finds what has expired at the start of one listing,
// whether or not the log ever got its row.
const timePrefix = (time: number) => PREFIX + String(Math.max(0, time)).padStart(15, '0');

/** Where R2 keeps a delivery's body if that is too large for its row, or the sample that was made of it. */
export const objectKeyOf = ({ id, receivedAt }: { id: string; receivedAt: number }, part: 'body' | 'sample') =>
  `${timePrefix(receivedAt)}-${id}.${part}`;

export async function clearExpiredDeliveries(env: Env, now: number): Promise<void> {
  const cutoff = now - limits.deliveryLogMs;
  for (let round = 0; round < ROUNDS_PER_TICK; round++) {
    if ((await deleteDeliveriesBefore(database(env), cutoff, ROWS_PER_QUERY)) < ROWS_PER_QUERY) break;
  }
  // The first listing is short, since most ticks have nothing to clear and little CPU time.
  for (let round = 0, limit = 10; round <= ROUNDS_PER_TICK; round++, limit = ROWS_PER_QUERY) {
    const { objects, truncated } = await env.FILES.list({ prefix: PREFIX, limit });
    const expired = objects.map(({ key }) => key).filter((key) => key < timePrefix(cutoff));
    if (expired.length > 0) await env.FILES.delete(expired);
    if (!truncated || expired.length < objects.length) break;
  }
}
