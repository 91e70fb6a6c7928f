/** Sends a web worker a task, and gives its answer. It rejects if the task throws, or if the worker cannot be loaded. */
export function askWorker<Result>(worker: Worker, task: string, input: unknown): Promise<Result> {
  const { port1, port2 } = new MessageChannel();
  const { promise, resolve, reject } = Promise.withResolvers<Result>();
  const fail = () => reject(new Error('A part of the editor could not be loaded. Check the connection and try again'));
  worker.addEventListener('error', fail);
  port1.onmessage = ({ data }) => ('error' in data ? reject(new Error(data.error)) : resolve(data.result));
  worker.postMessage({ task, input }, [port2]);
  return promise.finally(() => {
    port1.close();
    worker.removeEventListener('error', fail);
  });
}
