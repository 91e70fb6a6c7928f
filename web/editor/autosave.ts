import type { Workflow } from '../../worker/api/shapes.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { ApiError, api } from '../api/client.ts';

export interface SaveState {
  status: 'saved' | 'saving' | 'failed' | 'conflict';
  revision: number;
  message?: string;
}

const QUIET_MS = 500;
const RETRY_MS = 3000;

const warnBeforeLeaving = (event: BeforeUnloadEvent) => event.preventDefault();

/** Saves one workflow's draft, one request at a time, so that a tab never conflicts with itself. */
export class Autosave {
  readonly #workflowId: string;
  readonly #report: (state: SaveState) => void;
  #revision: number;
  #unsaved?: WorkflowDocument;
  #saving?: Promise<void>;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(workflowId: string, revision: number, report: (state: SaveState) => void) {
    this.#workflowId = workflowId;
    this.#revision = revision;
    this.#report = report;
  }

  schedule(document: WorkflowDocument): void {
    this.#unsaved = document;
    addEventListener('beforeunload', warnBeforeLeaving);
    this.#report({ status: 'saving', revision: this.#revision });
    this.#flushAfter(QUIET_MS);
  }

  /** Resolves with the revision once everything is stored, and rejects when it cannot be. */
  async flush(): Promise<number> {
    clearTimeout(this.#timer);
    while (this.#unsaved) {
      this.#saving ??= this.#save(this.#unsaved).finally(() => {
        this.#saving = undefined;
      });
      await this.#saving;
    }
    return this.#revision;
  }

  /** After a conflict: stores this tab's document over the other's. */
  async overwrite(): Promise<void> {
    this.#revision = (await api<Workflow>('GET', `/workflows/${this.#workflowId}`)).revision;
    await this.flush();
  }

  #flushAfter(delay: number): void {
    clearTimeout(this.#timer);
    // A failure is shown through the reported state.
    this.#timer = setTimeout(() => this.flush().catch(() => undefined), delay);
  }

  async #save(document: WorkflowDocument): Promise<void> {
    try {
      this.#revision = (
        await api<Workflow>('PUT', `/workflows/${this.#workflowId}`, { revision: this.#revision, document })
      ).revision;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      this.#report({
        status: error.status === 409 ? 'conflict' : 'failed',
        revision: this.#revision,
        message: error.message,
      });
      if (error.isPassing) this.#flushAfter(RETRY_MS);
      throw error;
    }
    if (this.#unsaved !== document) return;
    this.#unsaved = undefined;
    removeEventListener('beforeunload', warnBeforeLeaving);
    this.#report({ status: 'saved', revision: this.#revision });
  }
}
