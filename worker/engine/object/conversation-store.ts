import { DurableObject } from 'cloudflare:workers';
import type { Env } from '../../store/bindings.ts';
import { limits } from '../../workflow/limits.ts';
import type { ConversationEntry, StoredConversation } from '../client/conversations.ts';
import { codecFor } from '../registry/codecs.ts';

const INDEX_KEY = 'index';
/** In characters, which keeps a row far below the platform's 2 MB. */
const ROW_SIZE = 512 * 1024;

interface Index {
  /** Oldest first. */
  entries: { id: string; size: number }[];
  expiresAt: number;
}

const rowsOf = ({ id, size }: Index['entries'][number]) =>
  Array.from({ length: Math.ceil(size / ROW_SIZE) }, (_, row) => `entry/${id}/${row}`);

/** One conversation that outlasts runs: an agent's memory for a key, or what a chat shows. It is its one writer. */
export class ConversationStore extends DurableObject<Env> implements StoredConversation {
  readonly #kv = this.ctx.storage.kv;
  /** Messages are run data, and are encrypted whenever that is. */
  readonly #codec = codecFor(this.env, this.ctx.id.toString());

  async read(count: number): Promise<ConversationEntry[]> {
    const stored = this.#unexpiredEntries()
      .slice(-count)
      .map((entry) => ({ id: entry.id, rows: rowsOf(entry).map((key) => this.#kv.get<string>(key)) }));
    return Promise.all(stored.map(async ({ id, rows }) => ({ id, json: await this.#codec.decode(rows.join('')) })));
  }

  async write({ id, json }: ConversationEntry, ttlMs?: number): Promise<void> {
    const text = (await this.#codec.encode?.(json)) ?? json;
    // Nothing is awaited from here to the last write, so two writers cannot interleave.
    const entries = this.#unexpiredEntries();
    const entry = { id, size: text.length };
    const place = entries.findIndex((other) => other.id === id);
    if (place < 0 && ttlMs === undefined) return;
    this.#delete(entries.splice(place < 0 ? entries.length : place, 1, entry));
    for (const [row, key] of rowsOf(entry).entries())
      this.#kv.put(key, text.slice(row * ROW_SIZE, (row + 1) * ROW_SIZE));

    const isOverLimit = () =>
      entries.length > limits.rememberedExchanges ||
      entries.reduce((total, { size }) => total + size, 0) > limits.valueBytes;
    while (entries.length > 1 && isOverLimit()) this.#delete(entries.splice(0, 1));
    const expiresAt = ttlMs === undefined ? (this.#kv.get<Index>(INDEX_KEY)?.expiresAt ?? 0) : Date.now() + ttlMs;
    this.#kv.put(INDEX_KEY, { entries, expiresAt } satisfies Index);
    await this.ctx.storage.setAlarm(expiresAt);
  }

  override async alarm(): Promise<void> {
    const expiresAt = this.#kv.get<Index>(INDEX_KEY)?.expiresAt ?? 0;
    await (expiresAt > Date.now() ? this.ctx.storage.setAlarm(expiresAt) : this.ctx.storage.deleteAll());
  }

  /** An alarm may come late, so expiry does not wait for it. */
  #unexpiredEntries(): Index['entries'] {
    const index = this.#kv.get<Index>(INDEX_KEY);
    if (!index || index.expiresAt > Date.now()) return index?.entries ?? [];
    this.#delete(index.entries);
    this.#kv.delete(INDEX_KEY);
    return [];
  }

  #delete(entries: Index['entries']): void {
    for (const key of entries.flatMap(rowsOf)) this.#kv.delete(key);
  }
}
