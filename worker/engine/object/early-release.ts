// Local workerd keeps an idle object, with its database open, for 10 seconds. That is about 250 KB and three files each,
// and a busy instance has over a thousand. So there, the object of a run that is done resets itself.

const KEPT_MS = 10_000;
/** With no more than this many, they may as well stay for whoever looks at them next. */
const MOST_KEPT = 100;
const GRACE_MS = 250;
const MOST_LOOKS = 8;

/** When each of the objects that were left to the runtime will go. */
let keptUntil: number[] = [];

/** Gives a function to call when the run has ended. If the isolate is crowded, the object is reset once `isDone` holds. */
export function earlyRelease(state: DurableObjectState, isDone: () => boolean): () => void {
  let hasDecided = false;
  return () => {
    if (hasDecided) return;
    hasDecided = true;
    const now = Date.now();
    keptUntil = keptUntil.filter((time) => time > now);
    if (keptUntil.length < MOST_KEPT) keptUntil.push(now + KEPT_MS);
    else void release(state, isDone);
  };
}

async function release(state: DurableObjectState, isDone: () => boolean): Promise<void> {
  for (let looks = 0; looks < MOST_LOOKS; looks++) {
    await scheduler.wait(GRACE_MS);
    await state.storage.sync();
    // Worded as a passing error, so that a call that meets it is made again.
    if (isDone()) state.abort('The object was reset because its run has ended');
  }
}
