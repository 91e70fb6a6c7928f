import type { Graph } from '../../workflow/graph.ts';
import { PLAIN_PORT } from '../../workflow/node-type.ts';
import { takeOutcome, withAttemptCounted } from './attempts.ts';
import { Draft } from './draft.ts';
import type { Plan, RunEvent } from './events.ts';
import { consider, settle } from './progress.ts';
import { cancel, goOn, recover, retry } from './recovery.ts';
import { type RunState, type StepId, type StepRecord, TOP_SCOPE } from './state.ts';

function wake(draft: Draft, isDue: (step: StepRecord) => boolean): void {
  for (const step of draft.before.waiting.values()) if (isDue(step)) goOn(draft, step);
}

function takeStepEvent(draft: Draft, event: Extract<RunEvent, { step: StepId }>): void {
  const step = draft.get(event.step);
  // A step that was cancelled in flight may still report.
  if (step?.status !== 'running') return;
  if (event.type === 'attempt-began') draft.put({ ...withAttemptCounted(step), ...event.data, inFlight: event.kind });
  else if (event.type === 'progress-saved')
    draft.put({ ...withAttemptCounted(step), progress: event.progress, child: event.child, suspended: true });
  else takeOutcome(draft, { ...step, ...event.data }, event.outcome);
}

function take(draft: Draft, event: RunEvent): void {
  switch (event.type) {
    case 'started': {
      const trigger = draft.create({ scope: TOP_SCOPE, node: event.trigger });
      settle(draft, { ...trigger, status: 'succeeded', attempts: 1, ports: [PLAIN_PORT], output: event.output });
      consider(
        draft,
        TOP_SCOPE,
        draft.graph.top.filter(({ incoming }) => incoming.length === 0),
      );
      break;
    }
    case 'time-passed':
      wake(draft, ({ wakeAt }) => wakeAt !== undefined && wakeAt <= draft.now);
      break;
    case 'signalled':
      wake(draft, ({ signals }) => signals?.includes(event.signal) === true);
      break;
    case 'recovered':
      recover(draft);
      break;
    case 'retried':
      draft.corrected = event.corrected;
      retry(draft);
      break;
    case 'cancelled':
      cancel(draft, event.error);
      break;
    default:
      takeStepEvent(draft, event);
  }
}

/** Decides what an event does to a run. Pure: it reads only its arguments, and changes none of them. */
export function plan(graph: Graph, state: RunState, event: RunEvent, now: number): Plan {
  const draft = new Draft(graph, state, now);
  if (!state.ending || event.type === 'retried') take(draft, event);
  return draft.finish();
}
