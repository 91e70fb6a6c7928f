import type { HttpHost, InterceptedRun, RunInterceptor } from '../../../plugins/_sdk/index.ts';
import { plugins } from '../../../plugins/index.ts';
import type { Env } from '../../store/bindings.ts';
import type { Journal } from '../journal/journal.ts';
import { pluginHost } from '../registry/plugin-host.ts';

const installed = plugins.flatMap(({ interceptors = [] }) => interceptors);

/** The interceptors that take part in a run while it is in memory. */
export class Interception {
  /** Unset when there are none. */
  readonly interceptors?: RunInterceptor[];
  readonly #journal: Journal;
  #reportedRevision: number;
  #reports = 0;

  constructor(env: Env, journal: Journal, fetch: HttpHost['fetch']) {
    const { id, workspaceId, workflowId, version, trigger, parent, createdAt, revision } = journal.header;
    const workflowName = journal.graph.document.name;
    const run: InterceptedRun = { id, workspaceId, workflowId, workflowName, version, trigger, parent, createdAt };
    const host = pluginHost(env, fetch);
    const joined = installed.flatMap((interceptor) => {
      try {
        return interceptor(run, host) ?? [];
      } catch (error) {
        // Leaving it out could let through a step that it would have stopped.
        return { aroundStep: () => Promise.reject(error) };
      }
    });
    this.interceptors = joined.length > 0 ? joined : undefined;
    this.#journal = journal;
    this.#reportedRevision = revision;
  }

  get isReporting(): boolean {
    return this.#reports > 0;
  }

  /** Call after each change. It tells the interceptors once of each time that the run comes to rest. */
  changed(): void {
    const { id, status, revision, error, endedAt } = this.#journal.header;
    if (!this.interceptors || status === 'running' || revision === this.#reportedRevision) return;
    this.#reportedRevision = revision;
    for (const interceptor of this.interceptors) {
      this.#reports++;
      Promise.resolve()
        .then(() => interceptor.atRest?.({ status, message: error?.message, endedAt }))
        .catch((failure: unknown) => console.error(`An interceptor of run ${id} failed`, failure))
        .finally(() => this.#reports--);
    }
  }
}
