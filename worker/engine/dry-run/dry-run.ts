import { ActionError } from '../../../plugins/_sdk/index.ts';
import type { StepRecord } from '../planner/state.ts';
import type { StartRequest } from '../run/header.ts';
import { Journal } from '../run/journal.ts';
import { MemoryStorage } from '../run/memory-storage.ts';
import { Runner } from '../run/runner.ts';
import { Values } from '../run/values.ts';
import type { World } from '../run/world.ts';
import type { Answerer } from '../steps/task.ts';

/** A rehearsal is one call, so it gets about the CPU time that one call may have. */
const MOST_SLICES = 4;

export interface Rehearsal {
  request: StartRequest;
  /** Only its reading side is used. */
  world: World;
  answer: Answerer;
  onSteps?(steps: readonly StepRecord[]): void;
}

function refuse(): never {
  throw new ActionError('Nothing outside the run is called in a rehearsal');
}

function withoutEffects(world: World, now: () => number): World {
  const { open, kept } = world.files;
  const create: World['files']['create'] = async (content, about) => ({
    fileId: 'rehearsed',
    ...about,
    size: (await new Response(content).blob()).size,
  });
  return {
    ...world,
    now,
    fetch: refuse,
    connection: refuse,
    startChild: refuse,
    files: { open, create, kept: { ...kept, put: refuse, delete: refuse } },
  };
}

/** Runs a document in memory, on a clock that jumps over waits. It stores nothing and calls nothing. */
export async function rehearse({ request, world, answer, onSteps }: Rehearsal): Promise<Journal> {
  const storage = new MemoryStorage();
  const large = new Map<string, string>();
  const values = new Values(storage, {
    put: async (name, json) => large.set(name, json),
    get: async (name) => large.get(name) as string,
  });
  let skipped = 0;
  const now = () => world.now() + skipped;
  const { journal, started } = await Journal.prepare(storage, values, { ...request, test: true }, now());

  let pause = Promise.withResolvers<void>();
  const runner: Runner = new Runner(journal, {
    world: withoutEffects(world, now),
    subrequestLimit: 1,
    answer,
    broke: (error) => pause.reject(error),
    changed(steps) {
      onSteps?.(steps);
      if (!runner.isBusy || runner.slice.hasWaiters) pause.resolve();
    },
  });

  runner.dispatch(started);
  for (let slices = 0; !journal.state.ending; ) {
    await pause.promise;
    pause = Promise.withResolvers<void>();
    if (runner.slice.hasWaiters && ++slices === MOST_SLICES) runner.dispatch({ type: 'cancelled' });
    skipped += Math.max(0, (runner.nextWake ?? 0) - now());
    runner.wake();
  }
  return journal;
}
