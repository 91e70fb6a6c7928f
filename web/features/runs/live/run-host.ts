import { createContext, type ReactNode } from 'react';
import type { WorkflowDocument } from '../../../../worker/workflow/document.ts';

/** What the page around a run does for it. The editor and the run's own page differ in these. */
export interface RunHost {
  showRun(runId: string): void;
  /** The draft that is open, which may be ahead of the saved one. */
  draft?: WorkflowDocument;
  /** Called before the draft is run. */
  saveDraft?(): Promise<unknown>;
  /** More controls for the run's error. */
  failureControls?: ReactNode;
  /** More controls for a step's output. */
  outputControls?(node: string, output: unknown): ReactNode;
}

export const RunHostContext = createContext<RunHost>({ showRun() {} });
