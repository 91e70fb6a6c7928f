import type { Tasks } from './background.worker.ts';

let started: { worker: Worker; failed: Promise<never>; catalogue?: object } | undefined;

function start() {
  const worker = new Worker(new URL('./background.worker.ts', import.meta.url), { type: 'module' });
  const { promise: failed, reject } = Promise.withResolvers<never>();
  worker.onerror = () => {
    started = undefined;
    reject(new Error('A part of the editor could not be loaded. Check the connection and try again'));
  };
  return { worker, failed };
}

/** Runs a task in the web worker, which loads on first use. */
export function inBackground<Task extends keyof Tasks>(
  task: Task,
  input: Parameters<Tasks[Task]>[0],
): Promise<ReturnType<Tasks[Task]>> {
  started ??= start();
  const { port1, port2 } = new MessageChannel();
  started.worker.postMessage({ task, input }, [port2]);
  const answer = new Promise<ReturnType<Tasks[Task]>>((resolve, reject) => {
    port1.onmessage = ({ data }) => ('error' in data ? reject(new Error(data.error)) : resolve(data.result));
  });
  return Promise.race([answer, started.failed]).finally(() => port1.close());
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
