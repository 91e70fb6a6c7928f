import type { RunStorage } from './storage.ts';

/** Storage for a run that need not outlast the call that makes it. */
export class MemoryStorage implements RunStorage {
  readonly entries: Map<string, unknown>;

  constructor(entries: Iterable<[string, unknown]> = []) {
    this.entries = new Map(entries);
  }

  get<Value>(key: string): Value | undefined {
    return structuredClone(this.entries.get(key)) as Value | undefined;
  }

  put(key: string, value: unknown): void {
    this.entries.set(key, structuredClone(value));
  }

  delete(key: string): void {
    this.entries.delete(key);
  }

  list<Value>({
    prefix,
    startAfter = '',
    limit,
  }: {
    prefix: string;
    startAfter?: string;
    limit?: number;
  }): [string, Value][] {
    const keys = [...this.entries.keys()].filter((key) => key.startsWith(prefix) && key > startAfter);
    return keys
      .sort()
      .slice(0, limit)
      .map((key) => [key, this.get(key) as Value]);
  }

  async sync(): Promise<void> {}
}
