type Work = () => unknown;
type Started<Works extends Work[]> = { [Index in keyof Works]: Promise<Awaited<ReturnType<Works[Index]>>> };

/** Waits for every task to end, and then throws the failure of the first that has one. */
export async function finish(tasks: Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(tasks)) if (result.status === 'rejected') throw result.reason;
}

/** Starts branches for `Promise.all`. A failure is held back until the other branches have finished. */
export function branches<Works extends Work[]>(...works: Works): Started<Works> {
  const started = works.map(async (work) => work());
  const finished = finish(started);
  return started.map((branch) => finished.then(() => branch)) as Started<Works>;
}

/** Runs once all these tasks have ended, and not at all if one of them failed. */
export async function after(tasks: Promise<unknown>[], work?: Work): Promise<void> {
  await finish(tasks);
  await work?.();
}

/** An edge into a step: the task that it comes from, if that may still be running, and whether it was taken. */
interface Edge {
  from?: Promise<unknown>;
  taken?: () => boolean;
}

/** Runs as soon as one edge is taken. If none is, a failure before it carries on to what comes after it. */
export async function afterAny(edges: Edge[], work?: Work): Promise<void> {
  const arrivals = edges.map(async ({ from, taken }) => {
    await from;
    if (taken && !taken()) throw new Error('The edge was not taken');
  });
  try {
    await Promise.any(arrivals);
  } catch {
    return finish(edges.flatMap(({ from }) => from ?? []));
  }
  await work?.();
}
