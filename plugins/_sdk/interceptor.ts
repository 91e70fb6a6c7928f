import type { Awaitable, PluginHost } from './host.ts';

export interface InterceptedRun {
  id: string;
  workspaceId: string;
  workflowId: string;
  workflowName: string;
  /** Null for the draft. */
  version: number | null;
  /** The type of the node at which it started. */
  trigger: string;
  /** The id of the run that called this one. */
  parent?: string;
  createdAt: number;
}

export interface InterceptedStep {
  /** The node's id, after the loop passes that it is in: `each[2]/notify`. */
  key: string;
  node: string;
  type: string;
  label?: string;
  attempt: number;
}

/** How one go at a step ended, with secrets masked. A step that waits is intercepted again when it goes on. */
export type StepReport =
  { status: 'succeeded'; output: unknown } | { status: 'waiting' } | { status: 'failed'; message: string };

export interface RunReport {
  status: 'queued' | 'waiting' | 'paused' | 'succeeded' | 'failed' | 'cancelled';
  message?: string;
  /** Null until the run has ended. */
  endedAt: number | null;
}

export interface RunInterceptor {
  /** Calls `next` to perform the step. Throwing before that fails the step; nothing done after it can. */
  aroundStep?(step: InterceptedStep, next: () => Promise<StepReport>): Promise<unknown>;
  /** The run has stopped working, for now or for good. It may leave memory after this. */
  atRest?(report: RunReport): Awaitable<void>;
}

/** Called each time that a run comes into memory. It gives undefined to stay out of that run. */
export type Interceptor = (run: InterceptedRun, host: PluginHost) => RunInterceptor | undefined;
