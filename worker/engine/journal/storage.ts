import { SCOPE_END_SEQ } from '../planner/draft.ts';
import { isUntouched, type StepRecord } from '../planner/state.ts';

/** An ordered key-value store. Writes with no `await` between them are committed together or not at all. */
export interface RunStorage {
  get<Value>(key: string): Value | undefined;
  put(key: string, value: unknown): void;
  delete(key: string): unknown;
  list<Value>(options: { prefix: string; startAfter?: string; limit?: number }): Iterable<[string, Value]>;
  /** Resolves once everything written so far is durable. */
  sync(): Promise<void>;
  /** For a store that holds changes of steps back: whether it has any, and the call that writes them. */
  readonly hasUnwritten?: boolean;
  flush?(): void;
}

export const STEP_PREFIX = 'step/';
export const VALUE_PREFIX = 'value/';

// Numbers are padded so that keys sort as people count: the top level first, then each pass in order.
const scopePrefix = (scope: string) =>
  `${STEP_PREFIX}${scope.replace(/\d+(?=\])/g, (index) => index.padStart(6, '0'))}#`;
const stepKey = ({ scope, seq }: Pick<StepRecord, 'scope' | 'seq'>) =>
  scopePrefix(scope) + String(seq).padStart(7, '0');

export function writeStep(storage: RunStorage, step: StepRecord): void {
  if (!isUntouched(step)) storage.put(stepKey(step), step);
}

export const deleteStep = (storage: RunStorage, step: StepRecord) => storage.delete(stepKey(step));

export function readScope(storage: RunStorage, scope: string): StepRecord[] {
  return Array.from(storage.list<StepRecord>({ prefix: scopePrefix(scope) }), ([, step]) => step);
}

export const readScopeEnd = (storage: RunStorage, scope: string) =>
  storage.get<StepRecord>(stepKey({ scope, seq: SCOPE_END_SEQ }));

/** Every step inside a loop, at any depth. */
export function readPassesOf(storage: RunStorage, loop: StepRecord): StepRecord[] {
  return Array.from(
    storage.list<StepRecord>({ prefix: `${scopePrefix(loop.scope).slice(0, -1)}${loop.node}[` }),
    ([, step]) => step,
  );
}
