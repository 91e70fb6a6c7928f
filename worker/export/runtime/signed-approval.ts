import {
  type ApprovalRule,
  describeUnmeetable,
  isApprover,
  type SignedDecision,
  settlingDecision,
  toAddress,
  toAddresses,
} from '../../workflow/approval.ts';
import { textOf } from '../../workflow/compare.ts';
import { limits } from '../../workflow/limits.ts';
import { duration } from './fields.ts';
import { withPorts } from './outcomes.ts';
import type { Run } from './run.ts';
import { StepError } from './step-error.ts';
import type { Json } from './values.ts';

interface Options {
  message?: unknown;
  timeout?: unknown;
  approvers?: unknown;
  required?: unknown;
}

function ruleOf(node: string, options: Options): ApprovalRule {
  const [approvers, required] = [toAddresses(options.approvers ?? []), options.required ?? 1];
  if (!Array.isArray(approvers) || !approvers.every((address) => typeof address === 'string'))
    throw new StepError(node, '"approvers" must be a list of email addresses');
  if (typeof required !== 'number' || !Number.isInteger(required) || required < 1)
    throw new StepError(node, '"required" must be a whole number from 1');
  const flaw = describeUnmeetable({ approvers, required }, 'approvers' in options);
  if (flaw) throw new StepError(node, flaw);
  return { approvers, required };
}

/**
 * Waits for events `approval:<step key>` whose payload is `{ by, approved, comment }`, until enough people have
 * approved or one has rejected. Whoever sends them vouches for `by`. Those from anyone else, and repeats, do not count.
 */
export async function signedApproval(
  run: Run,
  node: string,
  options: Options,
): Promise<{ approved: boolean; comment: string | null; decisions: SignedDecision[] }> {
  const rule = ruleOf(node, options);
  const name = `approval:${run.keyOf(node)}`;
  const clock = (turn: number) => run.once(`${node} clock ${turn}`, async () => Date.now());
  await run.once(`${node} ask`, async () => console.error(`Waiting for the event ${name}.`, textOf(options.message)));

  let now = await clock(0);
  const deadline = now + (duration(node, 'timeout', options.timeout) ?? limits.waitMs);
  const decisions: SignedDecision[] = [];
  for (let turn = 1; now < deadline; turn++) {
    const event = await run.place.host.waitForEvent(`${run.keyOf(node)} ${turn}`, name, deadline - now);
    if (!event) break;
    now = await clock(turn);
    const answer: Json = event.payload;
    const by = typeof answer?.by === 'string' ? toAddress(answer.by) : '';
    if (!by || !isApprover(rule, by) || decisions.some((decision) => decision.by === by)) continue;
    const [approved, comment] = [answer.approved === true, typeof answer.comment === 'string' ? answer.comment : null];
    decisions.push({ by, approved, comment, at: new Date(now).toISOString() });
    if (settlingDecision(decisions, rule.required))
      return withPorts({ approved, comment, decisions }, approved ? 'approved' : 'rejected');
  }
  return withPorts({ approved: false, comment: null, decisions }, 'timeout');
}
