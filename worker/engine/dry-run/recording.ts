import type { Journal } from '../journal/journal.ts';
import { readScope } from '../journal/storage.ts';
import { keyOf, type StepId, type StepRecord } from '../planner/state.ts';

const CACHED_SCOPES = 500;

/** The stored steps of a run, closed passes too. */
export class Recording {
  readonly journal: Journal;
  readonly #scopes = new Map<string, Map<string, StepRecord>>();

  constructor(journal: Journal) {
    this.journal = journal;
  }

  find(id: StepId): StepRecord | undefined {
    if (this.#scopes.size > CACHED_SCOPES) this.#scopes.clear();
    const steps =
      this.#scopes.get(id.scope) ??
      new Map(readScope(this.journal.storage, id.scope).map((step) => [keyOf(step), step]));
    this.#scopes.set(id.scope, steps);
    return steps.get(keyOf(id));
  }
}
