import { parseJson } from '../../plugins/_sdk/index.ts';
import { limits } from '../workflow/limits.ts';

export type AnswerPart = { operation: unknown } | { prose: string } | { broken: string };

const OPENS_OPERATION = /^\{\s*"op"/;
const OPENS_JSON = /^(\{|\[\s*\{)/;
const PUNCTUATION = /^(```.*|[[\],]*)$/;

function parseIfWhole(text: string): unknown {
  try {
    return parseJson(text.replace(/,$/, ''), limits.valueDepth);
  } catch {
    return undefined;
  }
}

/** Sorts an answer into operations and prose as it arrives. Models also fence, indent and list their operations. */
export class AnswerReader {
  #unfinishedLine = '';
  /** The lines so far of JSON that is not yet whole. */
  #json = '';
  #isThinking = false;

  *read(text: string): Generator<AnswerPart> {
    const lines = (this.#unfinishedLine + text).split('\n');
    this.#unfinishedLine = lines.pop() ?? '';
    for (const line of lines) yield* this.#readLine(this.#withoutThoughts(line).trim());
  }

  *end(): Generator<AnswerPart> {
    yield* this.read('\n');
    yield* this.#giveUp();
  }

  /** Some models think aloud first, and try out operations that they do not mean. */
  #withoutThoughts(line: string): string {
    this.#isThinking ||= line.trimStart().startsWith('<think>');
    if (!this.#isThinking) return line;
    const [, after] = line.split('</think>');
    this.#isThinking = after === undefined;
    return after ?? '';
  }

  *#giveUp(): Generator<AnswerPart> {
    if (this.#json) yield { broken: this.#json };
    this.#json = '';
  }

  *#readLine(line: string): Generator<AnswerPart> {
    // A line that never closes must not swallow the operations after it.
    if (OPENS_OPERATION.test(line) || line.startsWith('```')) yield* this.#giveUp();
    if (!this.#json && !OPENS_JSON.test(line)) {
      if (!PUNCTUATION.test(line)) yield { prose: line };
      return;
    }
    this.#json += line;
    const value = /[}\]],?$/.test(line) ? parseIfWhole(this.#json) : undefined;
    if (value === undefined) return;
    this.#json = '';
    for (const operation of [value].flat()) yield { operation };
  }
}
