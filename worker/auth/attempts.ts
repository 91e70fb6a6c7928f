import { countAttempt, uncountAttempt } from '../store/attempts.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { limits } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';

/** A limit on tries, and what it is counted by. */
export interface Allowance {
  key: string;
  most: number;
}

export class TooManyAttempts extends Refusal {
  readonly retryAfterSeconds: number;

  constructor(endsAt: number) {
    const seconds = Math.max(1, Math.ceil((endsAt - Date.now()) / 1000));
    super('rate_limited', `Too many attempts. Try again in ${Math.ceil(seconds / 60)} min`);
    this.retryAfterSeconds = seconds;
  }
}

export const accountAllowance = (email: string): Allowance => ({
  key: `account ${email}`,
  most: limits.failedSignInsPerAccount,
});

export async function spend(env: Env, allowances: Allowance[]): Promise<void> {
  for (const { key, most } of allowances) {
    const { count, endsAt } = await countAttempt(database(env), key, limits.attemptWindowMs);
    if (count > most) throw new TooManyAttempts(endsAt);
  }
}

/** A password is counted before it is checked, so that many at once cannot slip by. A right one is then given back. */
export async function refund(env: Env, allowances: Allowance[]): Promise<void> {
  await Promise.all(allowances.map(({ key }) => uncountAttempt(database(env), key)));
}
