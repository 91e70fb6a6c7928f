import { askWorker } from './ask-worker.ts';
import type { Tasks } from './background.worker.ts';

let started: { worker: Worker; catalogue?: object } | undefined;

function start() {
  const worker = new Worker(new URL('./background.worker.ts', import.meta.url), { type: 'module' });
  worker.onerror = () => {
    started = undefined;
  };
  return { worker };
}

/** Runs a task in the web worker, which loads on first use. */
export function inBackground<Task extends keyof Tasks>(
  task: Task,
  input: Parameters<Tasks[Task]>[0],
): Promise<ReturnType<Tasks[Task]>> {
  started ??= start();
  return askWorker(started.worker, task, input);
}

/** The catalogue is large, so each worker is sent it once. */
export async function validateInBackground(
  document: Parameters<Tasks['validate']>[0],
  catalogue: Parameters<Tasks['setCatalogue']>[0],
) {
  if (started?.catalogue !== catalogue) await inBackground('setCatalogue', catalogue);
  if (started) started.catalogue = catalogue;
  return inBackground('validate', document);
}
