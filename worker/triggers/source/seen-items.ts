import { limits } from '../../workflow/limits.ts';

/** Ages are counted in generations of this many new items, so that an idle poll has nothing to update. */
const GENERATION_SIZE = 10_000;
const GENERATIONS_KEPT = limits.rememberedItems / GENERATION_SIZE + 1;
const COUNT_KEY = 'seen-count';
const PRUNED_KEY = 'pruned-generation';

/** Hashes of an item's id and version. */
export interface ItemMark {
  id: string;
  version: string;
}

/** The items that a source has seen. One is forgotten only after many newer ones have come while it was not listed. */
export class SeenItems {
  readonly #storage: DurableObjectStorage;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
    storage.sql.exec(
      'CREATE TABLE IF NOT EXISTS seen (id TEXT PRIMARY KEY, version TEXT, generation INTEGER) WITHOUT ROWID',
    );
  }

  get #count(): number {
    return this.#storage.kv.get<number>(COUNT_KEY) ?? 0;
  }

  get generation(): number {
    return Math.floor(this.#count / GENERATION_SIZE);
  }

  /** Records the items, and gives those that are new or changed. */
  record<Item extends ItemMark>(items: Item[]): (Item & { isNew: boolean })[] {
    const { sql, kv } = this.#storage;
    const { generation } = this;
    const found = items.flatMap((item) => {
      const [known] = sql.exec<{ version: string; generation: number }>('SELECT * FROM seen WHERE id = ?', item.id);
      const isUnchanged = known?.version === item.version;
      if (!isUnchanged || known.generation < generation)
        sql.exec('INSERT OR REPLACE INTO seen VALUES (?, ?, ?)', item.id, item.version, generation);
      return isUnchanged ? [] : [{ ...item, isNew: !known }];
    });
    const added = found.filter(({ isNew }) => isNew).length;
    if (added > 0) kv.put(COUNT_KEY, this.#count + added);
    return found;
  }

  keepOnly(items: ItemMark[]): void {
    const { sql } = this.#storage;
    const kept = new Set(items.map(({ id }) => id));
    for (const { id } of sql.exec<{ id: string }>('SELECT id FROM seen').toArray())
      if (!kept.has(id)) sql.exec('DELETE FROM seen WHERE id = ?', id);
  }

  /** Call it after a whole poll, with the generation at its start, so that nothing which it listed is forgotten. */
  prune(generation: number): void {
    const { sql, kv } = this.#storage;
    const oldestKept = generation - GENERATIONS_KEPT;
    if (oldestKept <= (kv.get<number>(PRUNED_KEY) ?? 0)) return;
    sql.exec('DELETE FROM seen WHERE generation < ?', oldestKept);
    kv.put(PRUNED_KEY, oldestKept);
  }
}
