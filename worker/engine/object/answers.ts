import { toIso } from '../../store/runs.ts';
import {
  type ApprovalRule,
  type Decision,
  isApprover,
  needsApprovers,
  type SignedDecision,
  settlingDecision,
  toAddress,
} from '../../workflow/approval.ts';
import { builtins } from '../../workflow/builtins/index.ts';
import { approvalNode } from '../../workflow/builtins/waits.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { loopsAround } from '../../workflow/graph.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { hasEnded, type WaitingApproval } from '../../workflow/run.ts';
import { Decisions } from '../journal/decisions.ts';
import { stepSignal } from '../journal/inbox.ts';
import type { Journal } from '../journal/journal.ts';
import { parseStepKey, takesLink } from '../journal/links.ts';
import { findStoredStep } from '../journal/views.ts';
import { isSettled, passesAround } from '../planner/state.ts';

/** An approval or a wait, as someone who can answer it sees it. */
export interface Question {
  kind: 'approval' | 'event';
  workflow: string;
  label: string;
  message: string;
  /** `open` also before the run reaches the step: an early answer is kept for it. */
  state: 'open' | 'answered' | 'closed';
  answer: unknown;
  answeredAt: string | null;
  /** For an approval that only members can decide. Its rule is known once the run has reached it. */
  members?: { rule?: ApprovalRule; decisions: SignedDecision[] };
}

/** An answer, with the email address of whoever gave it while signed in. */
export interface Answer {
  answer: unknown;
  email?: string;
}

const isForMembers = ({ type, config }: WorkflowNode) => type === approvalNode.type && needsApprovers(config);

function ruleIn(input: unknown): ApprovalRule | undefined {
  const parsed = approvalNode.input.safeParse(input).data;
  return parsed && { approvers: parsed.approvers ?? [], required: parsed.required ?? 1 };
}

const titleOf = ({ label, type }: WorkflowNode) => label || (builtins.get(type)?.label ?? type);

export async function readQuestion(journal: Journal, key: string): Promise<Question> {
  const { graph, inbox, values, header } = journal;
  const id = parseStepKey(key);
  const vertex = graph.vertices.get(id.node);
  const node = vertex?.node;
  const isInItsLoops =
    vertex &&
    String(loopsAround(vertex).map((loop) => loop.id)) === String(passesAround(id.scope).map(({ loop }) => loop.node));
  if (!node || !takesLink(node.type) || !isInItsLoops)
    throw new Refusal('not_found', `The run has no approval or wait "${key}"`);
  const step = findStoredStep(journal, id);
  const input = (await values.read(step?.input)) as { message?: string } | undefined;
  const signal = inbox.peek(stepSignal(key), key);
  const isClosed =
    hasEnded(header.status) ||
    isSettled(findStoredStep(journal, id)) ||
    (step?.wakeAt ?? Number.POSITIVE_INFINITY) < Date.now();
  const asked = {
    kind: node.type === 'flow/approval' ? ('approval' as const) : ('event' as const),
    workflow: graph.document.name,
    label: titleOf(node),
    message: input?.message ?? '',
  };
  if (isForMembers(node)) {
    const [rule, decisions] = [ruleIn(input), await new Decisions(journal, key).read()];
    const settling = rule && settlingDecision(decisions, rule.required);
    return {
      ...asked,
      state: settling ? 'answered' : isClosed ? 'closed' : 'open',
      answer: settling ? { approved: settling.approved, comment: settling.comment } : null,
      answeredAt: settling?.at ?? null,
      members: { rule, decisions },
    };
  }
  return {
    ...asked,
    state: signal ? 'answered' : isClosed ? 'closed' : 'open',
    answer: (await values.read(signal?.payload)) ?? null,
    answeredAt: signal ? toIso(signal.at) : null,
  };
}

async function storeDecision(journal: Journal, key: string, rule: ApprovalRule | undefined, reply: Answer) {
  if (!reply.email)
    throw new Refusal('forbidden', 'Only a member who is signed in can decide this, not a key or a link');
  if (!rule) throw new Refusal('conflict', 'The run has not reached this approval yet');
  const by = toAddress(reply.email);
  if (!isApprover(rule, by)) throw new Refusal('forbidden', `${by} is not among those who may decide this`);
  const { approved, comment } = reply.answer as Decision;
  const decision = { by, approved, comment, at: toIso(Date.now()) };
  const value = await journal.values.put(JSON.stringify(decision));
  // Another decision, or the timeout, may have come while this one was being stored.
  const decisions = new Decisions(journal, key);
  if (settlingDecision(decisions.stored(), rule.required) || isSettled(findStoredStep(journal, parseStepKey(key))))
    return false;
  if (decisions.has(by)) throw new Refusal('conflict', 'You have already approved this');
  decisions.add(decision, value);
  return true;
}

/** Keeps an answer to a step, unless it is too late, and says whether it did. */
export async function storeAnswer(journal: Journal, key: string, reply: Answer): Promise<boolean> {
  const { state, members } = await readQuestion(journal, key);
  if (state !== 'open') return false;
  if (members) return storeDecision(journal, key, members.rule, reply);
  const { answer } = reply;
  const payload = await journal.values.put(JSON.stringify(answer ?? null));
  // Another answer, or the timeout, may have come while this one was being stored.
  if (journal.inbox.peek(stepSignal(key), key) || isSettled(findStoredStep(journal, parseStepKey(key)))) return false;
  journal.inbox.add(stepSignal(key), { payload, at: Date.now() });
  return true;
}

/** The first of the approvals that a run waits for, short enough for its row in the index. */
export async function waitingApprovals({ state, graph, values }: Journal): Promise<WaitingApproval[]> {
  const approvals: WaitingApproval[] = [];
  for (const [key, step] of [...state.waiting]) {
    const node = graph.vertices.get(step.node)?.node;
    if (node?.type !== 'flow/approval' || approvals.length === limits.loopConcurrency) continue;
    const input = await values.read(step.input);
    const { message = '' } = input as { message?: string };
    approvals.push({
      key,
      label: titleOf(node),
      message: message.slice(0, 1000).toWellFormed(),
      since: toIso(step.startedAt),
      rule: isForMembers(node) ? ruleIn(input) : undefined,
    });
  }
  return approvals;
}
