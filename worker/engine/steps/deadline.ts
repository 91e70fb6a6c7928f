import { type Action, ActionError } from '../../../plugins/_sdk/index.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { parseDuration } from '../../workflow/duration.ts';
import type { StepTask } from './task.ts';

const DEFAULT_TIMEOUT_MS = 60_000;
const SHORTEST_EXTENSION_MS = 50;

/** Ends with the timeout or a cancel, even if the work ignores its signal. Waiting for memory takes none of its time. */
export async function withDeadline(
  node: WorkflowNode,
  action: Pick<Action, 'timeoutMs'>,
  { signal: cancelled, memory }: StepTask,
  work: (signal: AbortSignal) => unknown,
): Promise<unknown> {
  const timeoutMs = parseDuration(node.timeout ?? '') ?? action.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  const controller = new AbortController();
  const stopped = Promise.withResolvers<never>();
  const stop = (reason: unknown) => {
    stopped.reject(reason);
    controller.abort(reason);
  };
  const onCancel = () => stop(cancelled.reason);

  let creditedMs = memory.waitedMs;
  function onTime(): void {
    const owedMs = memory.waitedMs - creditedMs;
    if (owedMs > 0 || memory.isWaiting) {
      const extensionMs = Math.max(owedMs, SHORTEST_EXTENSION_MS);
      creditedMs += extensionMs;
      timer = setTimeout(onTime, extensionMs);
    } else {
      stop(new ActionError(`The step timed out after ${node.timeout ?? `${timeoutMs / 1000}s`}`, { retry: true }));
    }
  }
  let timer = setTimeout(onTime, timeoutMs);
  cancelled.addEventListener('abort', onCancel);
  try {
    return await Promise.race([stopped.promise, work(controller.signal)]);
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener('abort', onCancel);
  }
}
