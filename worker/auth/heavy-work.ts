import type { Env } from '../store/bindings.ts';
import { withRetries } from '../store/transient.ts';
import type { copyForSharing } from './share-copy.ts';

/** What accounts and shares ask of the object `HeavyWork`. */
export interface AccountWork {
  hashPassword(password: string): Promise<string>;
  verifyPassword(given: { hash: string; password: string }): Promise<boolean>;
  copyForSharing(...given: Parameters<typeof copyForSharing>): Promise<Awaited<ReturnType<typeof copyForSharing>>>;
}

/** One object takes a queue's calls in turn, which also keeps hashes, at 32 MB each, from adding up. */
export function callHeavyWork<Result>(
  env: Env,
  queue: 'passwords' | 'shares',
  call: (object: AccountWork) => Promise<Result>,
): Promise<Result> {
  return withRetries(() => call(env.HEAVY_WORK.getByName(queue) as unknown as AccountWork));
}

export const hashPassword = (env: Env, password: string) =>
  callHeavyWork(env, 'passwords', (object) => object.hashPassword(password));
