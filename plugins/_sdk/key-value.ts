/** A change to one key of the workspace's store. `ttl` is a duration, such as `7d`. */
export type StoreChange = { key: string } & (
  | { type: 'set'; value: unknown; ttl?: string }
  | { type: 'add'; amount: number; ttl?: string }
  | { type: 'claim'; ttl?: string }
  | { type: 'delete' }
);

export interface StoreAnswer {
  /** Whether the key was there before. */
  found: boolean;
  /** What it holds after `get`, `set` or `add`. Null when it holds nothing. */
  value: unknown;
}

/** Values that outlast a run, which all workflows of the workspace share. */
export interface KeyValues {
  get(key: string): Promise<StoreAnswer>;
  /** Is atomic. Repeated with the same `idempotencyKey`, it changes nothing and gives its first answer. */
  change(change: StoreChange, idempotencyKey: string): Promise<StoreAnswer>;
}
