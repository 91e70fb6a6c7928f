import type { WorkflowNode } from '../../../workflow/document.ts';
import type { SourceNode } from '../source/workflow.ts';

const DEFAULT_TRIES = 3;
const DEFAULT_WAIT_MS = 1000;

const clamp = (value: number, least: number, most: number) => Math.min(Math.max(Math.round(value), least), most);

/** n8n tries once, unless it is told to retry, and then it retries any failure. */
export function retryOf({ retryOnFail, maxTries, waitBetweenTries }: SourceNode): WorkflowNode['retry'] {
  if (!retryOnFail) return { attempts: 1 };
  const delay = clamp(waitBetweenTries ?? DEFAULT_WAIT_MS, 0, 5000);
  return { attempts: clamp(maxTries ?? DEFAULT_TRIES, 2, 5), delay: `${delay}ms`, on: 'any' };
}

/** What becomes of a failed item: the run stops, an error takes its place, or it leaves by an output of its own. */
export function failureModeOf({ onError, continueOnFail }: SourceNode): 'stop' | 'replace' | 'output' {
  if (onError === 'continueErrorOutput') return 'output';
  return onError === 'continueRegularOutput' || (continueOnFail && !onError) ? 'replace' : 'stop';
}
