import { isObject } from '../../workflow/json.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';

// A large value's JSON would take as much of the sandbox's memory as the value itself, on the way in and again on the
// way out. So each long list or object in it crosses in pieces, and a placeholder stands for it in the JSON around it.

/** In characters of JSON. */
export const LARGE_VALUE = 2 * 1024 * 1024;
/** A list or an object with this many members is long. */
export const MANY_MEMBERS = 32;
const PIECE = 128 * 1024;

function* piecesOf(members: unknown[]): Generator<string, undefined> {
  let piece: string[] = [];
  let size = 0;
  for (const member of members) {
    const json = JSON.stringify(member ?? null);
    piece.push(json);
    size += json.length;
    if (size < PIECE) continue;
    yield `[${piece.join()}]`;
    piece = [];
    size = 0;
  }
  yield `[${piece.join()}]`;
}

/** The pieces of one script's argument and result. The guest has the other half of this. */
export class Pieces {
  /** The key of a placeholder, which no data can guess. It holds `[id, isList]`, and on the way in a count to check. */
  readonly key = crypto.randomUUID();
  readonly #outgoing: Iterator<string, undefined>[] = [];
  readonly #incoming: unknown[][][] = [];
  #received = 0;

  /** Id 0 has one piece: the argument, with its placeholders. */
  constructor(argument: unknown) {
    const whole = JSON.stringify([{ value: argument }], (_, value: unknown) => {
      if (typeof value !== 'object' || value === null) return value;
      const isList = Array.isArray(value);
      const members = isList ? value : Object.entries(value).filter(([, member]) => member !== undefined);
      if (members.length < MANY_MEMBERS) return value;
      return { [this.key]: [this.#outgoing.push(piecesOf(members)), isList, members.length] };
    });
    this.#outgoing.unshift([whole].values());
  }

  /** The next piece of the argument's part `id`, as a JSON list. Empty text after the last. */
  take(id: number): string {
    return this.#outgoing[id]?.next().value ?? '';
  }

  give(id: number, json: string): void {
    // That is what text reads as when there is no memory left to copy it.
    if (json === '') throw Object.assign(new Error('out of memory'), { name: 'InternalError' });
    this.#received += json.length;
    if (this.#received > 2 * limits.valueBytes)
      throw new Error(`The result is over the limit of ${formatBytes(limits.valueBytes)}`);
    this.#incoming[id] ??= [];
    this.#incoming[id].push(JSON.parse(json));
  }

  /** Parses the result, with what was given in place of its placeholders. */
  join(json: string): unknown {
    return JSON.parse(json, (_, value: unknown) => {
      const placeholder = isObject(value) ? value[this.key] : undefined;
      if (!Array.isArray(placeholder)) return value;
      const [id, isList] = placeholder;
      const members = this.#incoming[id]?.flat() ?? [];
      return isList ? members : Object.fromEntries(members as [string, unknown][]);
    });
  }
}
