import { once } from 'node:events';
import type { Runnel } from './contenders.ts';

const MOST_NUDGES = 1000;

/** Gives a function that reads the Worker's live memory after a collection, through V8's inspector. */
export async function heapReader(runnel: Runnel): Promise<{ read(): Promise<number>; close(): void }> {
  const address = `${await runnel.inspectorUrl()}core:user:runnel`;
  const socket = new WebSocket(address, { headers: { origin: 'http://localhost' } });
  await once(socket, 'open');
  const waiting = new Map<number, (result: Record<string, number>) => void>();
  socket.addEventListener('message', ({ data }) => {
    const reply = JSON.parse(data);
    waiting.get(reply.id)?.(reply.result);
  });
  function ask(method: string): Promise<Record<string, number>> {
    const id = waiting.size + 1;
    socket.send(JSON.stringify({ id, method }));
    return new Promise((resolve) => waiting.set(id, resolve));
  }
  return {
    async read() {
      let bytes: number | undefined;
      // Asked for the moment that the collection ends, or new garbage would count as held.
      void ask('HeapProfiler.collectGarbage')
        .then(() => ask('Runtime.getHeapUsage'))
        .then(({ usedSize = 0, backingStorageSize = 0 }) => {
          bytes = usedSize + backingStorageSize;
        });
      // workerd collects only while it handles a request.
      for (let requests = 0; requests < MOST_NUDGES; requests++) {
        await runnel.client.call('GET', '/health');
        if (bytes !== undefined) return bytes;
      }
      throw new Error('The inspector did not answer');
    },
    close: () => socket.close(),
  };
}

/** A burst of work can come between a collection and its reading. What is held shows in two readings in a row. */
export const mostHeld = (samples: number[]) =>
  Math.max(...samples.slice(1).map((bytes, index) => Math.min(bytes, samples[index] ?? 0)));

/** Calls `sample` again and again until `work` has ended. */
export async function sampleDuring(work: Promise<unknown>, sample: () => Promise<number>): Promise<number[]> {
  const samples: number[] = [];
  let isRunning = true;
  const stop = () => {
    isRunning = false;
  };
  work.then(stop, stop);
  while (isRunning) samples.push(await sample());
  await work;
  return samples;
}
