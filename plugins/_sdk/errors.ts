export interface ActionErrorOptions {
  /** Whether another attempt could succeed. Without it the failure is final. */
  retry?: boolean;
  /** Try again no sooner than this. Implies `retry`. */
  retryAfterMs?: number;
  /** The HTTP status that the service answered with. */
  status?: number;
  cause?: unknown;
}

/** A failure of a step. Any other error that an action throws is final. */
export class ActionError extends Error {
  override readonly name = 'ActionError';
  readonly retry: boolean;
  readonly retryAfterMs?: number;
  readonly status?: number;

  constructor(message: string, { retry, retryAfterMs, status, cause }: ActionErrorOptions = {}) {
    super(message, { cause });
    this.retry = retry ?? retryAfterMs !== undefined;
    this.retryAfterMs = retryAfterMs;
    this.status = status;
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
