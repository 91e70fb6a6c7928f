import { entersBody, type Vertex } from '../../workflow/graph.ts';
import { limits } from '../../workflow/limits.ts';
import { ERROR_PORT, passThroughPort } from '../../workflow/node-type.ts';
import type { RunError } from '../../workflow/run.ts';
import type { Draft } from './draft.ts';
import { decide } from './edges.ts';
import { AGAIN_PORT, type LoopState, passOf, passScope, SCOPE_END, type StepId, type StepRecord } from './state.ts';

// How a settled step carries the run on: to its children, to the end of its scope, and from a pass to its loop.

export function consider(draft: Draft, scope: string, vertices: Iterable<Vertex>): void {
  for (const vertex of vertices) {
    const skipped = decide(draft, scope, vertex);
    if (skipped) settle(draft, skipped);
  }
  checkScope(draft, scope);
}

export function settle(draft: Draft, step: StepRecord): void {
  draft.put({
    ...step,
    endedAt: draft.now,
    inFlight: undefined,
    suspended: undefined,
    wakeAt: undefined,
    signals: undefined,
  });
  if (step.node === SCOPE_END) {
    endScope(draft, step.scope, step.error, step.ports?.includes(AGAIN_PORT));
    return;
  }
  const children = draft.vertexOf(step).outgoing.flatMap((link) => (entersBody(link) ? [] : [link.to]));
  draft.defer(() => consider(draft, step.scope, children));
}

/** Settles a step that has failed for good, as its `onError` says. */
export function fail(draft: Draft, step: StepRecord, error: RunError): void {
  const failed = { ...step, status: 'failed', error } as const;
  const node = step.node === SCOPE_END ? undefined : draft.vertexOf(step).node;
  if (node?.onError === 'continue') settle(draft, { ...failed, ports: [passThroughPort(node)] });
  else if (node?.onError === 'branch') settle(draft, { ...failed, ports: [ERROR_PORT] });
  else settle(draft, { ...failed, halted: true });
}

function checkScope(draft: Draft, scope: string): void {
  const nodes = draft.nodesOf(scope);
  const end = { scope, node: SCOPE_END };
  if (draft.settledIn(scope) < nodes.length || draft.ending || draft.isClosed(scope) || draft.get(end)) return;

  if (draft.toolOf(scope) !== undefined) {
    // However a tool's steps went, the call ends with a result for the model.
    draft.perform(draft.create(end));
    return;
  }

  // Taken in the graph's order, so that the error does not depend on which branch was faster.
  const failure = nodes.map(({ id }) => draft.get({ scope, node: id })).find((step) => step?.halted && step.error);
  const pass = passOf(scope);
  const loop = pass && draft.vertexOf(pass.loop).node;
  const hasNothingToEvaluate = loop && loop.type !== 'flow/repeat' && (loop.each ?? loop.config).collect === undefined;
  if (failure || hasNothingToEvaluate) endScope(draft, scope, failure?.error);
  else draft.perform(draft.create(end));
}

function endScope(draft: Draft, scope: string, error: RunError | undefined, again = false): void {
  const pass = passOf(scope);
  if (!pass) {
    draft.ending = error ? { status: 'failed', error } : { status: 'succeeded' };
    return;
  }
  draft.close(scope);
  const step = draft.get(pass.loop) as StepRecord & { loop: LoopState };
  const loop: LoopState = {
    ...step.loop,
    open: step.loop.open.filter((index) => index !== pass.index),
    stepCount: draft.stepCount,
  };
  if (error && draft.toolOf(scope) === undefined) {
    loop.failed = [...loop.failed, pass.index];
    loop.error ??= { message: error.message, node: error.node ?? step.node };
  } else {
    loop.done++;
    if (draft.vertexOf(step).node.type === 'flow/repeat' && !again) loop.satisfied = true;
  }

  if (again && loop.delayMs && loop.next < loop.passes) {
    draft.put({ ...step, loop, status: 'waiting', wakeAt: draft.now + loop.delayMs });
  } else {
    draft.put({ ...step, loop });
    advanceLoop(draft, step);
  }
}

/** Opens as many passes as the loop may have, or ends it when none is left. */
export function advanceLoop(draft: Draft, id: StepId): void {
  const step = draft.get(id) as StepRecord & { loop: LoopState };
  const { node } = draft.vertexOf(step);
  const loop = { ...step.loop, open: [...step.loop.open] };

  while (!loop.error && !loop.satisfied && loop.next < loop.passes && loop.open.length < loop.concurrency) {
    const scope = passScope(step, loop.next);
    const body = draft.nodesOf(scope);
    if (draft.stepCount + body.length > limits.stepsPerRun) {
      loop.error = {
        message: `The run would pass the limit of ${limits.stepsPerRun.toLocaleString('en')} steps`,
        node: node.id,
      };
      break;
    }
    // An empty pass counts as a step, or nested empty loops would have no bound.
    if (body.length === 0) draft.stepCount++;
    loop.open.push(loop.next++);
    draft.defer(() => consider(draft, scope, body));
  }

  const advanced: StepRecord = { ...step, loop, status: 'running', wakeAt: undefined };
  if (loop.open.length > 0) draft.put(advanced);
  else if (loop.error) fail(draft, advanced, loop.error);
  else if (node.type === 'flow/repeat' && !loop.satisfied) {
    fail(draft, advanced, {
      message: `"until" still did not hold after the max of ${loop.passes} passes`,
      node: node.id,
    });
  } else {
    // The loop's own step runs once more, to gather the results. That is a new attempt only after a failed one.
    draft.perform({ ...advanced, suspended: step.status === 'waiting' ? undefined : true });
  }
}
