import { parseDuration } from '../../workflow/duration.ts';
import { hasBody, isAgent } from '../../workflow/node-type.ts';
import type { RunError } from '../../workflow/run.ts';
import { takeInterruption } from './attempts.ts';
import type { Draft } from './draft.ts';
import { advanceLoop, consider } from './progress.ts';
import { isSettled, type LoopState, passScope, type StepRecord, TOP_SCOPE } from './state.ts';

// These three events are the only ones that look at every open step.

const stepsIn = (draft: Draft, scope: string) => [...(draft.before.scopes.get(scope)?.steps.values() ?? [])];

/** Goes on with a loop that has begun, or with any other step that was running. */
export function goOn(draft: Draft, step: StepRecord): void {
  if (step.loop) advanceLoop(draft, step);
  else draft.perform(step);
}

export function recover(draft: Draft, scope = TOP_SCOPE): void {
  for (const step of stepsIn(draft, scope)) {
    if (step.status !== 'running') continue;
    if (step.inFlight) takeInterruption(draft, step);
    else if (step.loop?.open.length) for (const index of step.loop.open) recover(draft, passScope(step, index));
    else goOn(draft, step);
  }
  draft.defer(() => consider(draft, scope, draft.nodesOf(scope)));
}

export function cancel(draft: Draft, error?: RunError): void {
  for (const scope of draft.before.scopes.keys()) {
    for (const step of stepsIn(draft, scope).filter((candidate) => !isSettled(candidate))) {
      draft.put({
        ...step,
        status: 'cancelled',
        endedAt: draft.now,
        inFlight: undefined,
        wakeAt: undefined,
        signals: undefined,
      });
      draft.commands.push({ type: 'abort', step: { scope, node: step.node }, child: step.child });
    }
  }
  draft.ending = error ? { status: 'failed', error } : { status: 'cancelled' };
}

function reopenLoop(draft: Draft, step: StepRecord, loop: LoopState): void {
  const open = [...loop.open, ...loop.failed];
  // A correction of these applies to the passes that are left. Ones that a template gave stay as they were.
  const { type, config, each } = draft.vertexOf(step).node;
  const concurrency = type === 'flow/loop' ? config.concurrency : each?.concurrency;
  const plan = {
    passes: typeof config.max === 'number' && type === 'flow/repeat' ? config.max : loop.passes,
    concurrency: typeof concurrency === 'number' ? concurrency : loop.concurrency,
    delayMs: (each ? undefined : parseDuration(String(config.delay))) ?? loop.delayMs,
  };
  draft.put({
    ...step,
    status: 'running',
    // An agent's settings are resolved afresh, as those of any step that is retried. Its conversation stays.
    input: isAgent({ type }) ? undefined : step.input,
    halted: undefined,
    error: undefined,
    endedAt: undefined,
    loop: { ...loop, ...plan, open, failed: [], error: undefined },
  });
  for (const index of open) retry(draft, passScope(step, index));
  if (open.length === 0) draft.defer(() => advanceLoop(draft, step));
}

/** Forgets what failed, was cancelled or was skipped, and decides those nodes afresh. Whatever finished stays. */
export function retry(draft: Draft, scope = TOP_SCOPE): void {
  draft.ending = undefined;
  const nodes = new Map(draft.nodesOf(scope).map((vertex) => [vertex.id, vertex]));
  for (const step of stepsIn(draft, scope)) {
    const node = nodes.get(step.node)?.node;
    const isUnfinished = step.halted || step.status === 'cancelled';
    if (node && isUnfinished && step.loop && (hasBody(node) || node.each) && !node.disabled)
      reopenLoop(draft, step, step.loop);
    else if (!node || isUnfinished || step.status === 'skipped') draft.remove(step);
  }
  draft.defer(() => consider(draft, scope, nodes.values()));
}
