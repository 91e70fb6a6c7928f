import { ActionError } from '../_sdk/index.ts';

export const hasStatus = (error: unknown, ...statuses: number[]): error is ActionError =>
  error instanceof ActionError && statuses.includes(error.status ?? 0);

/** Gives undefined in place of a failure with one of these statuses. */
export async function unlessStatus<Result>(statuses: number[], work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (hasStatus(error, ...statuses)) return undefined;
    throw error;
  }
}
