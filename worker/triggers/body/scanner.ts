import { Buffer } from 'node:buffer';
import { BodyError } from '../../../plugins/_sdk/index.ts';

/** Reads a stream from one marker to the next, and holds no more of it than a chunk. */
export class Scanner {
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  readonly #endsEarly: string;
  #buffer = Buffer.alloc(0);

  /** `endsEarly` is the message for a marker that never comes. */
  constructor(chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>, endsEarly: string) {
    this.#chunks = chunks;
    this.#endsEarly = endsEarly;
  }

  /** The next bytes as text, without moving on. */
  async peek(length: number): Promise<string> {
    while (this.#buffer.length < length) await this.#fill();
    return this.#buffer.toString('latin1', 0, length);
  }

  /** Yields what comes before `marker`, and moves past it. */
  async *until(marker: string): AsyncGenerator<Uint8Array> {
    const needle = Buffer.from(marker);
    for (;;) {
      const found = this.#buffer.indexOf(needle);
      // Without a match, the last bytes may still be the start of one.
      const end = found >= 0 ? found : Math.max(0, this.#buffer.length - needle.length + 1);
      const piece = this.#buffer.subarray(0, end);
      this.#buffer = this.#buffer.subarray(found >= 0 ? end + needle.length : end);
      if (piece.length > 0) yield piece;
      if (found >= 0) return;
      await this.#fill();
    }
  }

  async #fill(): Promise<void> {
    const { done, value } = await this.#chunks.next();
    if (done) throw new BodyError(this.#endsEarly);
    this.#buffer = Buffer.concat([this.#buffer, value]);
  }
}
