import { ActionError } from '../../../plugins/_sdk/index.ts';
import type { StartRequest } from '../journal/header.ts';
import { Journal } from '../journal/journal.ts';
import { MemoryStorage } from '../journal/memory-storage.ts';
import { Values } from '../journal/values.ts';
import type { StepRecord } from '../planner/state.ts';
import { Runner } from '../runner/runner.ts';
import type { RunServices } from '../steps/services.ts';
import type { Answerer } from '../steps/task.ts';

/** A dry run is one call, so it gets about the CPU time that one call may have. */
const MOST_SLICES = 4;

/** The id of every file that a dry run makes. None is stored. */
export const DRY_RUN_FILE = `kept-${'0'.repeat(24)}`;

export interface DryRun {
  request: StartRequest;
  /** Only its reading side is used. */
  services: RunServices;
  answer: Answerer;
  onSteps?(steps: readonly StepRecord[]): void;
}

function refuse(): never {
  throw new ActionError('Nothing outside the run is called in a dry run');
}

function withoutEffects(services: RunServices, now: () => number): RunServices {
  const { open, kept } = services.files;
  const create: RunServices['files']['create'] = async (content, about) => ({
    fileId: DRY_RUN_FILE,
    ...about,
    size: (await new Response(content).blob()).size,
  });
  return {
    ...services,
    now,
    fetch: refuse,
    connection: refuse,
    startChild: refuse,
    memory: { recall: async () => [], remember: async () => {} },
    files: { open, create, kept: { ...kept, put: refuse, delete: refuse } },
  };
}

/** Runs a document in memory, on a clock that jumps over waits. It stores nothing and calls nothing. */
export async function dryRun({ request, services, answer, onSteps }: DryRun): Promise<Journal> {
  const storage = new MemoryStorage();
  const large = new Map<string, string>();
  const values = new Values(storage, {
    put: async (name, json) => large.set(name, json),
    get: async (name) => large.get(name) as string,
  });
  let skipped = 0;
  const now = () => services.now() + skipped;
  const { journal, started } = await Journal.prepare(storage, values, { ...request, test: true }, now());

  let pause = Promise.withResolvers<void>();
  const runner: Runner = new Runner(journal, {
    services: withoutEffects(services, now),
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
