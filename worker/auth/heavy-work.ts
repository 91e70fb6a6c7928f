import { DurableObject } from 'cloudflare:workers';
import type { ShareOptions } from '../share/public-document.ts';
import type { Env } from '../store/bindings.ts';
import { withRetries } from '../store/transient.ts';
import type { WorkflowDocument } from '../workflow/document.ts';

/** Does what takes more than the 10 ms of CPU that the Free plan gives a request. It stores nothing. */
export class HeavyWork extends DurableObject<Env> {
  async hashPassword(password: string): Promise<string> {
    return (await import('./scrypt.ts')).hashPassword(password);
  }

  async verifyPassword(given: { hash: string; password: string }): Promise<boolean> {
    return (await import('./scrypt.ts')).verifyPassword(given);
  }

  async copyForSharing(draft: WorkflowDocument, options: ShareOptions) {
    return (await import('./share-copy.ts')).copyForSharing(draft, options);
  }
}

/** One object takes a queue's calls in turn, which also keeps hashes, at 32 MB each, from adding up. */
export function callHeavyWork<Result>(
  env: Env,
  queue: 'passwords' | 'shares',
  call: (object: HeavyWork) => Promise<Result>,
): Promise<Result> {
  return withRetries(() => call(env.HEAVY_WORK.getByName(queue) as unknown as HeavyWork));
}

export const hashPassword = (env: Env, password: string) =>
  callHeavyWork(env, 'passwords', (object) => object.hashPassword(password));
