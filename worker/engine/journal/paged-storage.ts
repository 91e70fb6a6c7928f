import { type RunStorage, STEP_PREFIX, VALUE_PREFIX } from './storage.ts';

const PAGE_PREFIX = 'page/';
/** Sorts after every step's key. */
const END = '~';
/** In characters of JSON. A page is split into pages of this size once it has grown to twice that. */
const PAGE_SIZE = 8 * 1024;
const UNCHANGED_PAGES_KEPT = 4;

type Entry = [key: string, json: string];

/** A row. Its key ends in `until`, so the page of a step is the first one that sorts after the step's key. */
interface StoredPage {
  from: string;
  steps: Entry[];
}

/** The steps whose keys are at least `from` and less than `until`. */
interface Page {
  from: string;
  until: string;
  /** A step stays a record until it is written, since many change again before that. */
  steps: Map<string, string | object>;
}

const isStep = (key: string) => key.startsWith(STEP_PREFIX);
const byKey = ([a]: [string, unknown], [b]: [string, unknown]) => (a < b ? -1 : 1);
const toRecord = <Value>(step: string | object) => (typeof step === 'string' ? JSON.parse(step) : step) as Value;

function split(entries: Entry[]): Entry[][] {
  if (entries.reduce((size, [, json]) => size + json.length, 0) <= 2 * PAGE_SIZE) return [entries];
  const parts: Entry[][] = [];
  let room = 0;
  for (const entry of entries.sort(byKey)) {
    if (room <= 0) {
      parts.push([]);
      room = PAGE_SIZE;
    }
    parts.at(-1)?.push(entry);
    room -= entry[1].length;
  }
  return parts;
}

/**
 * Rows written are the bill, so this keeps neighbouring steps in one row and holds their changes back until `flush`.
 * Any other change of the run takes them along, so that what is stored is always a state that the run has been in.
 */
export class PagedStorage implements RunStorage {
  readonly #rows: RunStorage;
  readonly #changed = new Set<Page>();
  /** Most recently read or written last. */
  #pages: Page[] = [];

  constructor(rows: RunStorage) {
    this.#rows = rows;
  }

  get hasUnwritten(): boolean {
    return this.#changed.size > 0;
  }

  get<Value>(key: string): Value | undefined {
    if (!isStep(key)) return this.#rows.get(key);
    const step = this.#pageOf(key).steps.get(key);
    return step === undefined ? undefined : toRecord(step);
  }

  put(key: string, value: unknown): void {
    if (isStep(key)) {
      this.#stepsToChange(key).set(key, value as object);
      return;
    }
    // A value means nothing until something names it.
    if (!key.startsWith(VALUE_PREFIX)) this.flush();
    this.#rows.put(key, value);
  }

  delete(key: string): unknown {
    if (isStep(key)) return this.#stepsToChange(key).delete(key);
    this.flush();
    return this.#rows.delete(key);
  }

  list<Value>(options: Parameters<RunStorage['list']>[0]): Iterable<[string, Value]> {
    return isStep(options.prefix) ? this.#listSteps(options) : this.#rows.list(options);
  }

  flush(): void {
    if (!this.hasUnwritten) return;
    const written = [...this.#changed].flatMap((page) => this.#write(page));
    const unchanged = this.#pages.filter((page) => !this.#changed.has(page));
    this.#pages = [...unchanged, ...written].slice(-UNCHANGED_PAGES_KEPT);
    this.#changed.clear();
  }

  sync(): Promise<void> {
    this.flush();
    return this.#rows.sync();
  }

  #write({ from, until, steps }: Page): Page[] {
    const parts = split(
      Array.from(steps, ([key, step]): Entry => [key, typeof step === 'string' ? step : JSON.stringify(step)]),
    );
    const bounds = parts.slice(1).map(([first]) => (first as Entry)[0]);
    return parts.map((part, index) => {
      const page = { from: bounds[index - 1] ?? from, until: bounds[index] ?? until, steps: new Map(part) };
      this.#rows.put(PAGE_PREFIX + page.until, { from: page.from, steps: part } satisfies StoredPage);
      return page;
    });
  }

  #stepsToChange(key: string): Page['steps'] {
    const page = this.#pageOf(key);
    this.#changed.add(page);
    return page.steps;
  }

  #pageOf(key: string): Page {
    const known = this.#pages.find(({ from, until }) => from <= key && key < until);
    if (known) return known;
    const [row] = [...this.#rows.list<StoredPage>({ prefix: PAGE_PREFIX, startAfter: PAGE_PREFIX + key, limit: 1 })];
    const page: Page = row
      ? { from: row[1].from, until: row[0].slice(PAGE_PREFIX.length), steps: new Map(row[1].steps) }
      : { from: '', until: END, steps: new Map() };
    const unchanged = this.#pages.filter((other) => !this.#changed.has(other));
    this.#pages = [...this.#changed, ...unchanged.slice(1 - UNCHANGED_PAGES_KEPT), page];
    return page;
  }

  *#listSteps<Value>(options: Parameters<RunStorage['list']>[0]): Generator<[string, Value]> {
    const { prefix, startAfter = '' } = options;
    let left = options.limit ?? Number.POSITIVE_INFINITY;
    let position = startAfter > prefix ? startAfter : prefix;
    while (position.startsWith(prefix)) {
      const { steps, until } = this.#pageOf(position);
      const wanted = [...steps].filter(([key]) => key.startsWith(prefix) && key > startAfter && key >= position);
      for (const [key, step] of wanted.sort(byKey)) {
        if (left-- === 0) return;
        yield [key, toRecord(step)];
      }
      position = until;
    }
  }
}
