/** A step that has failed for good. */
export class StepError extends Error {
  override readonly name = 'StepError';
  readonly node: string;

  constructor(node: string, message: string) {
    super(message);
    this.node = node;
  }
}

/** An expression that throws between steps belongs to no node. Its stack trace names the line. */
export function describeError(error: unknown): { message: string; node: string | null } {
  const message = error instanceof Error ? error.message : String(error);
  return { message, node: error instanceof StepError ? error.node : null };
}
