import { useEffect, useMemo } from 'react';
import { askWorker } from '../../draft/ask-worker.ts';
import type { Tasks } from './reader.worker.ts';

function createReader() {
  let worker: Worker | undefined;
  function ask<Task extends keyof Tasks>(task: Task, input: Parameters<Tasks[Task]>[0]) {
    worker ??= new Worker(new URL('./reader.worker.ts', import.meta.url), { type: 'module' });
    return askWorker<Awaited<ReturnType<Tasks[Task]>>>(worker, task, input);
  }
  function stop() {
    worker?.terminate();
    worker = undefined;
  }
  return { ask, stop };
}

export type Reader = ReturnType<typeof createReader>;

/** Reads commands and documents off the main thread, for as long as the component is shown. */
export function useReader(): Reader {
  const reader = useMemo(createReader, []);
  useEffect(() => reader.stop, [reader]);
  return reader;
}
