import { toIso } from '../../store/runs.ts';
import { builtins } from '../../workflow/builtins/index.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { loopsAround } from '../../workflow/graph.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { hasEnded, type WaitingApproval } from '../../workflow/run.ts';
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
  return {
    kind: node.type === 'flow/approval' ? 'approval' : 'event',
    workflow: graph.document.name,
    label: titleOf(node),
    message: input?.message ?? '',
    state: signal ? 'answered' : isClosed ? 'closed' : 'open',
    answer: (await values.read(signal?.payload)) ?? null,
    answeredAt: signal ? toIso(signal.at) : null,
  };
}

/** Keeps the first answer to a step, and says whether this was it. */
export async function storeAnswer(journal: Journal, key: string, answer: unknown): Promise<boolean> {
  if ((await readQuestion(journal, key)).state !== 'open') return false;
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
    const { message = '' } = (await values.read(step.input)) as { message?: string };
    approvals.push({
      key,
      label: titleOf(node),
      message: message.slice(0, 1000).toWellFormed(),
      since: toIso(step.startedAt),
    });
  }
  return approvals;
}
