import { derivedId } from '../../store/ids.ts';
import type { SignedDecision } from '../../workflow/approval.ts';
import type { StoredValue } from '../planner/state.ts';
import type { Journal } from './journal.ts';
import { parseStepKey } from './links.ts';

interface StoredDecision {
  approved: boolean;
  /** Its place among the step's decisions, since two may come in one millisecond. */
  order: number;
  /** A `SignedDecision`, which is encrypted as other run data is. */
  value: StoredValue;
}

/** The decisions that people have made on one approval, one for each person. */
export class Decisions {
  readonly #journal: Journal;
  readonly #prefix: string;
  /** Tells the step to count again. */
  readonly signal: string;

  constructor(journal: Journal, stepKey: string) {
    // A corrected step asks another question, to which earlier decisions are no answer.
    const corrections = new Map(journal.header.corrections).get(parseStepKey(stepKey).node) ?? 0;
    this.#journal = journal;
    this.#prefix = `decision/${JSON.stringify(stepKey)}/${corrections}/`;
    this.signal = `decision:${stepKey}`;
  }

  /** In the order that they came. */
  stored(): StoredDecision[] {
    const entries = this.#journal.storage.list<StoredDecision>({ prefix: this.#prefix });
    return Array.from(entries, ([, decision]) => decision).sort((a, b) => a.order - b.order);
  }

  read(): Promise<SignedDecision[]> {
    return Promise.all(this.stored().map(({ value }) => this.#journal.values.read(value) as Promise<SignedDecision>));
  }

  has(email: string): boolean {
    return this.#journal.storage.get(this.#keyOf(email)) !== undefined;
  }

  add({ by, approved }: SignedDecision, value: StoredValue): void {
    this.#journal.storage.put(this.#keyOf(by), { approved, order: this.stored().length, value });
    this.#journal.inbox.add(this.signal, { at: Date.now() });
  }

  #keyOf(email: string): string {
    return this.#prefix + derivedId(this.#journal.header.secret, 'approver', email);
  }
}
