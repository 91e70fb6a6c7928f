const TRANSIENT =
  /network connection lost|reset because|caused object to be reset|cannot resolve|transient|try again|internal error|\b(10001|10043)\b/i;
/** During a deploy, new code can reach an object that still runs the old. */
const OLDER_CODE = /receiver does not implement (the method|")|does not export a fetch\(\) function/i;
/** These limits are those of one invocation. A step's next attempt starts from an alarm, which is a new one. */
const INVOCATION_SPENT = /subrequest depth limit exceeded|too many subrequests|too many api requests by single worker/i;
const BACKOFF_MS = [50, 200, 800];

/** Whether D1, R2 or a Durable Object failed in a way that passes. Overload is not one: retrying makes it worse. */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  // Drizzle wraps the cause in a message that quotes the query's parameters, which are users' text.
  if ('query' in error) return isTransient(error.cause);
  if ('overloaded' in error && error.overloaded) return false;
  if (!('code' in error) && (INVOCATION_SPENT.test(error.message) || OLDER_CODE.test(error.message))) return true;
  if ('retryable' in error) return error.retryable === true;
  return !('code' in error) && TRANSIENT.test(error.message);
}

/** Retries an operation that is safe to repeat. */
export async function withRetries<Result>(operation: () => PromiseLike<Result>): Promise<Result> {
  for (const delay of BACKOFF_MS) {
    try {
      return await operation();
    } catch (error) {
      if (!isTransient(error) || INVOCATION_SPENT.test(String(error))) throw error;
    }
    await scheduler.wait(delay * (1 + Math.random()));
  }
  return operation();
}
