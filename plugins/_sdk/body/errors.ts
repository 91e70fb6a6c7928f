/** Bytes that cannot be read as what they claim to be, or that pass a limit. */
export class BodyError extends Error {
  override readonly name = 'BodyError';
  readonly tooLarge: boolean;

  constructor(message: string, { tooLarge = false } = {}) {
    super(message);
    this.tooLarge = tooLarge;
  }
}
