import { DurableObject } from 'cloudflare:workers';
import type { NewMessage, Receipt, TopicAddress, TopicPublisher } from '../../engine/client/topics.ts';
import { retentionMs } from '../../engine/upkeep/sweep.ts';
import type { Env } from '../../store/bindings.ts';
import { randomId } from '../../store/ids.ts';
import { putObject } from '../../store/objects.ts';
import { badCursor, type Page, type PageRequest } from '../../store/paging.ts';
import { toIso } from '../../store/runs.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { seal } from '../sealed.ts';
import { areTriggersOff } from '../target.ts';
import { readPayload, routeDueMessages, runIdOf, startPendingRuns } from './fan-out.ts';
import { type Handoff, type Message, Messages } from './messages.ts';

const ADDRESS_KEY = 'address';
/** In characters, which keeps a row far below 2 MB. */
const ROW_SIZE = 256 * 1024;
const CLEARED_PER_ALARM = 500;
const RETRY_MS = 10_000;
const SWITCHED_OFF_MS = 60_000;

export interface MessageView extends Receipt {
  publishedAt: string;
  subscribers: { workflow: string; trigger: string; state: Handoff['state']; runId: string | null }[];
}

const receiptOf = ({ id, dueAt }: Pick<Message, 'id' | 'dueAt'>): Receipt => ({ id, deliverAt: toIso(dueAt) });

/** One topic of one workspace: its messages, and the alarm that hands each to every subscriber. */
export class Topic extends DurableObject<Env> implements TopicPublisher {
  /** Unset until something is published, so that reading a topic stores nothing. */
  #messages = this.ctx.storage.kv.get(ADDRESS_KEY) ? new Messages(this.ctx.storage.sql) : undefined;
  #alarmAt?: number;

  async publish({ workspaceId, topic, id, json: payload, delayMs, hops }: NewMessage): Promise<Receipt> {
    const json = await seal(this.env, id, payload);
    const isLarge = json.length > ROW_SIZE && !this.#messages?.find(id);
    const object = isLarge ? `${workspaceId}/topics/${id}-${randomId()}` : null;
    if (object) await putObject(this.env.FILES, object, json);

    const known = this.#messages?.find(id);
    if (known) {
      // Its twin came while the payload was being stored.
      if (object) await this.env.FILES.delete(object);
      return receiptOf(known);
    }
    if (!this.#messages) this.ctx.storage.kv.put(ADDRESS_KEY, { workspaceId, topic } satisfies TopicAddress);
    this.#messages ??= new Messages(this.ctx.storage.sql);
    const message = { id, publishedAt: Date.now(), dueAt: Date.now() + delayMs, hops, object };
    this.#messages.add(message, object ? null : json);
    await this.#setAlarm();
    return receiptOf(message);
  }

  async list({ cursor, limit }: PageRequest): Promise<Page<MessageView>> {
    if (cursor && !/^\d{1,15}$/.test(cursor)) throw badCursor();
    const rows = this.#messages?.before(cursor ? Number(cursor) : Number.MAX_SAFE_INTEGER, limit + 1) ?? [];
    const items = rows.slice(0, limit).map((message) => this.#view(message));
    return { items, next: rows.length > limit ? String(rows[limit - 1]?.seq) : null };
  }

  async read(id: string): Promise<MessageView & { payload: unknown }> {
    const { messages, message } = this.#require(id);
    return { ...this.#view(message), payload: await readPayload(this.env, messages, message) };
  }

  /** Hands a message again to the subscribers that were switched off. */
  async resend(id: string): Promise<MessageView> {
    const { messages, message } = this.#require(id);
    messages.resendSkipped(id);
    await this.#setAlarm();
    return this.#view(message);
  }

  override async alarm(): Promise<void> {
    const messages = this.#messages;
    const address = this.ctx.storage.kv.get<TopicAddress>(ADDRESS_KEY);
    this.#alarmAt = undefined;
    if (!messages || !address) return;
    if (areTriggersOff(this.env)) return this.#setAlarm(Date.now() + SWITCHED_OFF_MS);
    try {
      await routeDueMessages(this.env, address, messages);
      await startPendingRuns(this.env, messages);
      await this.#clearExpired(messages);
      await this.#setAlarm();
    } catch (error) {
      // The platform gives up on an alarm that throws six times.
      console.error(`Topic ${address.topic} will try its messages again`, error);
      await this.#setAlarm(Date.now() + RETRY_MS);
    }
  }

  #require(id: string): { messages: Messages; message: Message } {
    const message = this.#messages?.find(id);
    if (!this.#messages || !message) throw new Refusal('not_found', `The topic has no message "${id}"`);
    return { messages: this.#messages, message };
  }

  #view(message: Message): MessageView {
    const subscribers = (this.#messages?.handoffsOf(message.id) ?? []).map((handoff) => ({
      workflow: handoff.workflowId,
      trigger: handoff.nodeId,
      state: handoff.state,
      runId: handoff.state === 'started' ? runIdOf(handoff) : null,
    }));
    return { ...receiptOf(message), publishedAt: toIso(message.publishedAt), subscribers };
  }

  /** A message is kept as long as its runs are, so that a failed one can be found and retried. */
  async #clearExpired(messages: Messages): Promise<void> {
    const expired = messages.dueBy(Date.now() - retentionMs(this.env), 1, CLEARED_PER_ALARM);
    const objects = expired.flatMap(({ object }) => object ?? []);
    if (objects.length > 0) await this.env.FILES.delete(objects);
    for (const message of expired) messages.remove(message);
  }

  async #setAlarm(earliest = Date.now()): Promise<void> {
    const next = this.#messages?.nextWork(retentionMs(this.env));
    if (next === undefined) {
      // Only this frees an object's storage.
      this.#messages = undefined;
      return this.ctx.storage.deleteAll();
    }
    const time = Math.max(next, earliest);
    // An earlier alarm serves as well, and setting one costs a write.
    if (this.#alarmAt !== undefined && this.#alarmAt <= time) return;
    this.#alarmAt = time;
    await this.ctx.storage.setAlarm(time);
  }
}
