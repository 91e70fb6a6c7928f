import type { TriggerAddress } from '../../store/triggers.ts';
import { limits } from '../../workflow/limits.ts';
import type { SourceNode } from './settings.ts';

const FIRST_RETRY_MS = 15_000;

/** What a source keeps besides its items. */
export interface SourceState {
  id: string;
  workspaceId: string;
  subscribers: TriggerAddress[];
  /** A subscriber's node as it was last published, for the work that is left when the last one has gone. */
  node: SourceNode;
  /** A hash of whose items these are. */
  account?: string;
  /** Whether the first poll or registration has succeeded. */
  hasBegun?: boolean;
  /** Sealed JSON. */
  cursor?: string;
  /** Set from before a webhook is registered until it has been removed. `key` says for what, once that succeeded. */
  webhook?: { url: string; key?: string; registration?: string };
  by?: 'polling' | 'webhook';
  /** When the service was last called or last delivered, and how many runs that gave. */
  lastAt?: number;
  found?: number;
  error?: string;
  /** How many polls or registrations in a row have failed. */
  failures: number;
  /** The wait that the service asked for with the last failure. */
  retryAfterMs?: number;
  nextAt: number;
  /** Why an item's run could not be started yet. */
  itemError?: string;
  /** No run is started before this, because the service or the platform is failing. */
  pausedUntil?: number;
}

/** Doubles with each failure, up to an hour or the usual wait, whichever is longer. */
export function backoffMs(usualMs: number, failures: number, retryAfterMs = 0): number {
  const longest = Math.max(usualMs, limits.longestBackoffMs);
  return Math.max(Math.min(usualMs * 2 ** failures, longest), Math.min(retryAfterMs, 24 * limits.longestBackoffMs));
}

export function nextPollAt({ lastAt, hasBegun, failures, retryAfterMs }: SourceState, intervalMs: number): number {
  if (lastAt === undefined) return 0;
  // What appears before the first poll succeeds starts no run, so that one is tried again sooner.
  return lastAt + backoffMs(hasBegun ? intervalMs : Math.min(intervalMs, FIRST_RETRY_MS), failures, retryAfterMs);
}

export const nextRegistrationAt = ({ lastAt = 0, failures, retryAfterMs }: SourceState) =>
  failures === 0 ? 0 : lastAt + backoffMs(FIRST_RETRY_MS, failures, retryAfterMs);
