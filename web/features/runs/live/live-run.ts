import { createContext, use, useEffect, useMemo } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import type { WorkflowDocument } from '../../../../worker/workflow/document.ts';
import type { RunSummary, StepSummary } from '../../../../worker/workflow/run.ts';
import { followRun } from './follow-run.ts';
import { type Passes, StepIndex } from './step-index.ts';

export interface LiveRun {
  run?: RunSummary;
  /** The document that the run follows. */
  document?: WorkflowDocument;
  /** It changes in place. `stepByNode` is a new map after each change. */
  steps: StepIndex;
  /** The step that stands for each node. An entry stays the same object until a step of that node changes. */
  stepByNode: ReadonlyMap<string, StepSummary>;
  isReconnecting: boolean;
  /** The steps that the socket's snapshot had no room for are still arriving. */
  isPaging: boolean;
  /** Why the run cannot be followed. */
  error?: Error;
  /** What is unfolded in the timeline: these passes, and in the innermost of them this node's step. */
  open: { passes: Passes; node?: string };
}

export type LiveRunStore = StoreApi<LiveRun>;

const createLiveRun = () =>
  createStore<LiveRun>(() => ({
    steps: new StepIndex(),
    stepByNode: new Map(),
    isReconnecting: false,
    isPaging: false,
    open: { passes: [] },
  }));

/** Holds a store, so that a change renders only the components that selected what changed. */
export const LiveRunContext = createContext(createLiveRun());

export const useLive = <Slice>(select: (live: LiveRun) => Slice) => useStore(use(LiveRunContext), select);

/** Gives a store that follows the run, and an empty one while there is none. */
export function useLiveRun(runId: string | undefined): LiveRunStore {
  const followed = useMemo(() => ({ runId, store: createLiveRun() }), [runId]);
  useEffect(() => (followed.runId ? followRun(followed.runId, followed.store) : undefined), [followed]);
  return followed.store;
}

/** Unfolds the timeline at a node's step, or folds it. */
export function openNode(store: LiveRunStore, node: string | undefined): void {
  const { open, stepByNode } = store.getState();
  if (node !== open.node) store.setState({ open: { passes: stepByNode.get(node ?? '')?.passes ?? [], node } });
}

/** The run's steps, for a component that is to render whenever any of them changes. */
export function useSteps(): StepIndex {
  useLive((live) => live.stepByNode);
  return useLive((live) => live.steps);
}
