import { textOf } from '../../workflow/compare.ts';
import { endOfDelay } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { duration, withinWaitLimit } from './fields.ts';
import { withPorts } from './outcomes.ts';
import type { Run } from './run.ts';
import { describeError, StepError } from './step-error.ts';
import type { Json } from './values.ts';

async function timeUntil(run: Run, node: string, until: unknown): Promise<number> {
  let instant: number;
  try {
    instant = endOfDelay(until);
  } catch (error) {
    throw new StepError(node, describeError(error).message);
  }
  return withinWaitLimit(node, instant - (await run.once(`${node} now`, async () => Date.now())));
}

export async function delay(run: Run, node: string, options: { for?: unknown; until?: unknown }): Promise<Json> {
  const milliseconds = duration(node, 'for', options.for) ?? (await timeUntil(run, node, options.until));
  if (milliseconds > 0) await run.place.host.sleep(run.keyOf(node), milliseconds);
  return null;
}

function wait(run: Run, node: string, event: string, timeout: unknown) {
  return run.place.host.waitForEvent(run.keyOf(node), event, duration(node, 'timeout', timeout) ?? limits.waitMs);
}

export async function waitForEvent(
  run: Run,
  node: string,
  options: { event?: unknown; timeout?: unknown },
): Promise<{ payload: Json }> {
  const name = textOf(options.event);
  if (name === '') throw new StepError(node, '"event" is required');
  const event = await wait(run, node, name, options.timeout);
  return withPorts({ payload: event?.payload ?? null }, event ? 'arrived' : 'timeout');
}

/** Waits for the event `approval:<step key>`, whose payload is `{ approved, comment }`. Only `true` approves. */
export async function approval(
  run: Run,
  node: string,
  options: { message?: unknown; timeout?: unknown } = {},
): Promise<{ approved: boolean; comment: string | null }> {
  const name = `approval:${run.keyOf(node)}`;
  await run.once(`${node} ask`, async () => console.error(`Waiting for the event ${name}.`, textOf(options.message)));
  const event = await wait(run, node, name, options.timeout);
  if (!event) return withPorts({ approved: false, comment: null }, 'timeout');
  const answer: Json = event.payload;
  const approved = answer?.approved === true;
  const comment = typeof answer?.comment === 'string' ? answer.comment : null;
  return withPorts({ approved, comment }, approved ? 'approved' : 'rejected');
}
