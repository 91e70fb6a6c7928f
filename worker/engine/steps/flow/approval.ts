import {
  type ApprovalRule,
  type Decision,
  describeUnmeetable,
  namesApprovers,
  needsApprovers,
  settlingDecision,
} from '../../../workflow/approval.ts';
import { approvalNode } from '../../../workflow/builtins/waits.ts';
import { Decisions } from '../../journal/decisions.ts';
import { stepSignal } from '../../journal/inbox.ts';
import { keyOf } from '../../planner/state.ts';
import { StepFailure } from '../../planner/step-failure.ts';
import type { StepExecution } from '../execution.ts';
import type { Result } from '../task.ts';
import type { FlowHandler } from './handler.ts';
import { timeoutOf, waitFor } from './waits.ts';

const UNDECIDED: Decision = { approved: false, comment: null };

function settle({ approved, comment }: Decision, more?: object): Result {
  return { type: 'succeeded', output: { approved, comment, ...more }, ports: [approved ? 'approved' : 'rejected'] };
}

function logDecision(execution: StepExecution, { approved, by }: Decision & { by?: string }): void {
  if (by) execution.log(`${approved ? 'Approved' : 'Rejected'} by ${by}`);
}

function awaitFirstAnswer(execution: StepExecution, timeout: string | undefined): Promise<Result> {
  const { task } = execution;
  const onAnswer = (answer: unknown) => {
    logDecision(execution, answer as Decision);
    return settle(answer as Decision);
  };
  return waitFor(task, { signals: [stepSignal(keyOf(task.step))], timeout }, onAnswer, UNDECIDED);
}

async function awaitApprovers(execution: StepExecution, rule: ApprovalRule, timeout?: string): Promise<Result> {
  const { task } = execution;
  const until = timeoutOf(task, timeout);
  const record = new Decisions(task.journal, keyOf(task.step));
  task.journal.inbox.clear(record.signal);
  const decisions = await record.read();
  const settling = settlingDecision(decisions, rule.required);
  if (!settling && task.services.now() < until)
    return { type: 'suspended', until, signals: [record.signal], progress: until };
  for (const decision of decisions) logDecision(execution, decision);
  return settling
    ? settle(settling, { decisions })
    : { type: 'succeeded', output: { ...UNDECIDED, decisions }, ports: ['timeout'] };
}

const perform: FlowHandler = async (node, execution) => {
  const { timeout, approvers = [], required = 1 } = await execution.parseInput(node, approvalNode.input);
  if (!needsApprovers(node.config)) return awaitFirstAnswer(execution, timeout);
  const flaw = describeUnmeetable({ approvers, required }, namesApprovers(node.config));
  if (flaw) throw new StepFailure(flaw);
  return awaitApprovers(execution, { approvers, required }, timeout);
};

export const approval: [string, FlowHandler] = [approvalNode.type, perform];
