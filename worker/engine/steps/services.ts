import type { ActionContext, Files, RunInterceptor } from '../../../plugins/_sdk/index.ts';
import type { JsonObject } from '../../workflow/json.ts';
import type { Run } from '../../workflow/run.ts';
import type { AgentMemory } from '../client/conversations.ts';
import type { CallableConnection } from '../oauth/access-tokens.ts';
import type { StepId } from '../planner/state.ts';

/** All that a run's steps can reach outside the run. */
export interface RunServices {
  now(): number;
  random(): number;
  /** Makes one request, and follows no redirect. */
  fetch(url: URL, init: RequestInit): Promise<Response>;
  /** Counts a socket as an outside call, and gives the address to open it to. */
  admitSocket?(address: URL): Promise<URL>;
  connection(name: string): Promise<CallableConnection | undefined>;
  variables(): Promise<JsonObject>;
  files: Files;
  memory: AgentMemory;
  /** Set when someone reads along. It is told whenever the text of an agent's current turn has changed. */
  showText?(agent: StepId, readText: () => string): void;
  interceptors?: readonly RunInterceptor[];
  publish: ActionContext['publish'];
  store?: ActionContext['store'];
  /** The address that links start with. */
  origin: string;
  /** Starts a published workflow as a child of this run, or finds it if it has started, and says how it stands. */
  startChild(child: { id: string; workflow: string; input: unknown; retry: boolean }): Promise<Run>;
}
