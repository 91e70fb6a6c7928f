import type { RunStorage } from './storage.ts';

/** What a run owes something outside itself. Each is safe to deliver twice. */
export type Message =
  | { type: 'wake-parent'; parent: string }
  | { type: 'cancel-child'; child: string }
  /** Enters the gate or leaves it, as the run stands when this is delivered. */
  | { type: 'tell-gate'; revision: number }
  | { type: 'report-failure'; workflow: string; revision: number };

const PREFIX = 'outbox/';

/** Stored in the same commit as the change that causes it, and kept until it is delivered. */
export function enqueue(storage: RunStorage, message: Message): void {
  storage.put(PREFIX + JSON.stringify(message), message);
}

export const pendingMessages = (storage: RunStorage, limit?: number) => [
  ...storage.list<Message>({ prefix: PREFIX, limit }),
];
