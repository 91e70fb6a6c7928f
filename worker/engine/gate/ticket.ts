import { toText } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { derivedId } from '../../store/ids.ts';
import { withRetries } from '../../store/transient.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { StepFailure } from '../errors.ts';
import type { StartRequest } from '../run/header.ts';
import { runScript } from '../sandbox/sandbox.ts';
import { resolveTemplates } from '../steps/templates.ts';
import type { Gate } from './gate.ts';

export interface GateLimits {
  concurrency?: number;
  rate?: { limit: number; perMs: number };
}

/** Which gate a run has to pass, and whether it has. */
export interface Ticket extends GateLimits {
  gate: string;
  admitted?: true;
}

async function keyOf(template: string | undefined, trigger: unknown): Promise<string> {
  try {
    return toText(
      await resolveTemplates(template, {
        scopeFor: async () => ({ trigger }),
        runScript: (source, argument) => runScript({ source, argument, spend() {} }),
      }),
    );
  } catch (error) {
    // A run is never dropped: those whose payload has no key share one queue.
    if (error instanceof StepFailure) return '';
    throw error;
  }
}

/** Undefined for a workflow without limits, which then costs nothing. */
export async function ticketFor({
  document,
  workflowId,
  input,
  test,
  recursive,
}: StartRequest): Promise<Ticket | undefined> {
  const { concurrency, rate: limit, per = '1m', key } = document.settings?.limits ?? {};
  // A run that its own workflow waits for would otherwise queue behind the run that waits.
  if ((!concurrency && !limit) || test || recursive) return undefined;
  const rate = limit ? { limit, perMs: parseDuration(per) ?? 0 } : undefined;
  return { gate: derivedId(workflowId, await keyOf(key, input)), concurrency, rate };
}

export function callGate(env: Env, { gate }: Ticket, call: (gate: Gate) => Promise<void>): Promise<void> {
  return withRetries(() => call(env.GATES.getByName(gate) as unknown as Gate));
}
