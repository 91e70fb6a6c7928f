import type { Env } from '../../store/bindings.ts';
import { derivedId } from '../../store/ids.ts';
import { withRetries } from '../../store/transient.ts';
import type { WorkflowDocument } from '../../workflow/document.ts';
import { parseDuration } from '../../workflow/duration.ts';
import type { GateLimits, StartRequest, Ticket } from '../journal/header.ts';
import { textFromTrigger } from '../steps/trigger-text.ts';
import type { Gate } from './gate.ts';

export function limitsOf({ settings }: WorkflowDocument): GateLimits {
  const { concurrency, rate: limit, per = '1m' } = settings?.limits ?? {};
  return { concurrency, rate: limit ? { limit, perMs: parseDuration(per) ?? 0 } : undefined };
}

/** Undefined for a workflow without limits, which then costs nothing. */
export async function ticketFor(request: StartRequest): Promise<Ticket | undefined> {
  const { document, workflowId, version, input, test, recursive } = request;
  const { concurrency, rate } = limitsOf(document);
  // A run that its own workflow waits for would otherwise queue behind the run that waits.
  if ((!concurrency && !rate) || test || recursive) return undefined;
  // A run is never dropped: those whose payload has no key share one queue.
  const gate = derivedId(workflowId, await textFromTrigger(document.settings?.limits?.key, input));
  return { gate, concurrency, rate, publishedAs: version === null ? undefined : workflowId };
}

export function callGate(env: Env, { gate }: Ticket, call: (gate: Gate) => Promise<void>): Promise<void> {
  return withRetries(() => call(env.GATES.getByName(gate) as unknown as Gate));
}
