import type { Database } from '../../store/database.ts';
import { insertRunsDelivery, logDelivery, type NewDelivery } from '../../store/deliveries.ts';
import type { RunStorage } from './storage.ts';

// A trigger's log entry is stored in its run's object before the run is acknowledged, and goes to D1 with the run's index row.
// So the sender never waits for the log, and no crash can leave an acknowledged delivery out of it.

const DELIVERY_KEY = 'delivery';

export const holdDelivery = (storage: RunStorage, delivery: NewDelivery) => storage.put(DELIVERY_KEY, delivery);

/** Gives `write` the statement that logs the run's delivery, unless that is done, and lets go of it afterwards. */
export async function withHeldDelivery(
  db: Database,
  storage: RunStorage,
  write: (statements: D1PreparedStatement[]) => Promise<unknown>,
): Promise<void> {
  const delivery = storage.get<NewDelivery>(DELIVERY_KEY);
  await write(delivery ? [insertRunsDelivery(db, delivery)] : []);
  if (delivery) storage.delete(DELIVERY_KEY);
}

/** For a start that found its run already there. The same delivery, tried again by the platform, is no duplicate. */
export async function logDuplicate(db: Database, storage: RunStorage, delivery: NewDelivery): Promise<void> {
  if (storage.get<NewDelivery>(DELIVERY_KEY)?.id === delivery.id) return;
  const reason = 'Its id had already started a run, so it got the same answer';
  await logDelivery(db, { ...delivery, outcome: 'duplicate', reason }).catch(() =>
    console.warn(`A duplicate delivery to workflow ${delivery.workflowId} could not be logged`),
  );
}
