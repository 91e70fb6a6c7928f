import type { Workflow } from '../../worker/shapes/common.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { isSameJson } from '../../worker/workflow/same-json.ts';
import { ApiError, api } from '../api/client.ts';

export interface SaveState {
  status: 'saved' | 'saving' | 'failed' | 'conflict';
  revision: number;
  /** What the server said of that revision when it stored it. */
  hasUnpublishedEdits?: boolean;
  message?: string;
}

/** Work that the server may not have. */
export interface Unsaved {
  revision: number;
  document: WorkflowDocument;
  /** Sent on top of `revision` without an answer. One of them may have been stored. */
  unanswered: WorkflowDocument[];
}

type Stored = Pick<Workflow, 'revision' | 'document'> & Pick<SaveState, 'hasUnpublishedEdits'>;

const QUIET_MS = 500;
/** Typing without a pause is still saved this often. */
const LONGEST_WAIT_MS = 5000;
const RETRY_MS = [1000, 2000, 4000, 8000, 15_000];

/** Saves one workflow's draft, one request at a time, so that a tab never conflicts with itself. */
export class Autosave {
  state: SaveState;
  /** The newest document that it was given. */
  document: WorkflowDocument;
  readonly #path: string;
  readonly #listeners = new Set<(state: SaveState) => void>();
  #stored?: WorkflowDocument;
  #unanswered: WorkflowDocument[] = [];
  #saving?: Promise<void>;
  #timer?: ReturnType<typeof setTimeout>;
  #dueAt?: number;
  #failures = 0;

  constructor({ id, revision, document, hasUnpublishedEdits }: Pick<Workflow, 'id'> & Stored) {
    this.#path = `/workflows/${id}`;
    this.state = { status: 'saved', revision, hasUnpublishedEdits };
    this.document = document;
    this.#stored = document;
  }

  /** Takes up work that an earlier page of this tab left. */
  static resume(id: string, { revision, document, unanswered }: Unsaved): Autosave {
    const autosave = new Autosave({ id, revision, document });
    autosave.#stored = undefined;
    autosave.#unanswered = unanswered;
    autosave.schedule(document);
    return autosave;
  }

  get unsaved(): Unsaved | undefined {
    if (this.state.status === 'saved') return undefined;
    return { revision: this.state.revision, document: this.document, unanswered: this.#unanswered };
  }

  subscribe(listener: (state: SaveState) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  schedule(document: WorkflowDocument): void {
    this.document = document;
    if (this.state.status === 'conflict') return;
    // A failure stays in sight until a save works.
    if (this.state.status === 'saved') this.#report({ status: 'saving' });
    this.#dueAt ??= Date.now() + LONGEST_WAIT_MS;
    this.#flushAfter(Math.min(QUIET_MS, this.#dueAt - Date.now()));
  }

  /** Resolves with the revision once everything is stored, and rejects when it cannot be. */
  async flush(): Promise<number> {
    clearTimeout(this.#timer);
    this.#dueAt = undefined;
    while (this.#saving || this.document !== this.#stored) {
      this.#saving ??= this.#save(this.document).finally(() => {
        this.#saving = undefined;
      });
      await this.#saving;
    }
    if (this.state.status !== 'saved') this.#report({ status: 'saved' });
    return this.state.revision;
  }

  /** Saves now. A failure shows in the state. */
  flushQuietly = (): void => void this.flush().catch(() => undefined);

  /** After a conflict: stores this tab's document over the other's. */
  async overwrite(): Promise<void> {
    const { revision } = await api<Workflow>('GET', this.#path);
    this.#report({ status: 'saving', revision });
    await this.flush();
  }

  /** Goes on from what the server has, giving up what is unsaved. */
  adopt({ revision, document, hasUnpublishedEdits }: Stored): void {
    clearTimeout(this.#timer);
    this.document = document;
    this.#stored = document;
    this.#unanswered = [];
    this.#report({ status: 'saved', revision, hasUnpublishedEdits });
  }

  #report(changes: Partial<SaveState>): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.#listeners) listener(this.state);
  }

  #flushAfter(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.flushQuietly, delay);
  }

  async #save(document: WorkflowDocument): Promise<void> {
    // Until there is an answer, nobody knows what the server holds.
    this.#stored = undefined;
    if (!this.#unanswered.includes(document)) this.#unanswered.push(document);
    try {
      const { revision, document: stored, hasUnpublishedEdits } = await this.#send(document);
      this.#stored = stored;
      this.#unanswered = [];
      this.#failures = 0;
      this.#report({ status: 'saving', revision, hasUnpublishedEdits, message: undefined });
    } catch (error) {
      const status = error instanceof ApiError && error.status === 409 ? 'conflict' : 'failed';
      this.#report({ status, message: (error as Error).message });
      // Anything but an ApiError is an answer that broke off halfway.
      if (!(error instanceof ApiError) || error.isPassing) this.#flushAfter(RETRY_MS[this.#failures++] ?? 30_000);
      throw error;
    }
  }

  async #send(document: WorkflowDocument): Promise<Stored> {
    try {
      return { ...(await api<Workflow>('PUT', this.#path, { revision: this.state.revision, document })), document };
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== 409) throw error;
      // The save that got in first may be this tab's own, whose answer was lost.
      const current = await api<Workflow>('GET', this.#path);
      const stored = this.#unanswered.findLast((sent) => isSameJson(sent, current.document));
      if (!stored) throw error;
      return { ...current, document: stored };
    }
  }
}
