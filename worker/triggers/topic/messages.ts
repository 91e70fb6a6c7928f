import type { TriggerAddress } from '../../store/triggers.ts';

// Type aliases, because the platform's row type needs an index signature and an interface has none.

export type Message = {
  seq: number;
  id: string;
  publishedAt: number;
  dueAt: number;
  hops: number;
  /** Whether it has been given its subscribers. */
  routed: 0 | 1;
  /** The payload's key in R2, when it is too large for the row. */
  object: string | null;
};

/** One message on its way to one trigger. */
export type Handoff = {
  seq: number;
  messageId: string;
  workflowId: string;
  nodeId: string;
  state: 'pending' | 'started' | 'skipped';
  failures: number;
};

const SCHEMA = `
create table if not exists messages (
  seq integer primary key, id text not null unique, publishedAt integer not null, dueAt integer not null,
  hops integer not null, routed integer not null default 0, object text, json text);
create index if not exists messages_by_time on messages (routed, dueAt);
create table if not exists handoffs (
  seq integer primary key, messageId text not null, workflowId text not null, nodeId text not null,
  state text not null default 'pending', failures integer not null default 0, tryAt integer not null default 0,
  unique (messageId, workflowId, nodeId));
create index if not exists pending_handoffs on handoffs (tryAt) where state = 'pending';`;

const MESSAGE = 'seq, id, publishedAt, dueAt, hops, routed, object';

/** One topic's tables. Every method is synchronous, so calls with no `await` between them commit together. */
export class Messages {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(SCHEMA);
  }

  add({ id, publishedAt, dueAt, hops, object }: Omit<Message, 'seq' | 'routed'>, json: string | null): void {
    const query = 'insert into messages (id, publishedAt, dueAt, hops, object, json) values (?, ?, ?, ?, ?, ?)';
    this.#sql.exec(query, id, publishedAt, dueAt, hops, object, json);
  }

  find(id: string): Message | undefined {
    return this.#all<Message>(`select ${MESSAGE} from messages where id = ?`, id)[0];
  }

  jsonOf(id: string): string | undefined {
    return this.#all<{ json: string }>('select json from messages where id = ?', id)[0]?.json;
  }

  /** Newest first. */
  before(seq: number, limit: number): Message[] {
    return this.#all(`select ${MESSAGE} from messages where seq < ? order by seq desc limit ?`, seq, limit);
  }

  /** The messages, routed or not, whose time came by `time`. */
  dueBy(time: number, routed: Message['routed'], limit: number): Message[] {
    const query = `select ${MESSAGE} from messages where routed = ? and dueAt <= ? order by dueAt, seq limit ?`;
    return this.#all(query, routed, time, limit);
  }

  route({ id }: Message, subscribers: readonly TriggerAddress[]): void {
    for (const { workflowId, nodeId } of subscribers) {
      this.#sql.exec('insert into handoffs (messageId, workflowId, nodeId) values (?, ?, ?)', id, workflowId, nodeId);
    }
    this.#sql.exec('update messages set routed = 1 where id = ?', id);
  }

  handoffsOf(id: string): Handoff[] {
    return this.#all('select * from handoffs where messageId = ? order by seq', id);
  }

  pending(now: number, limit: number): Handoff[] {
    return this.#all(
      "select * from handoffs where state = 'pending' and tryAt <= ? order by tryAt, seq limit ?",
      now,
      limit,
    );
  }

  settle({ seq }: Handoff, state: 'started' | 'skipped'): void {
    this.#sql.exec('update handoffs set state = ? where seq = ?', state, seq);
  }

  postpone({ seq }: Handoff, tryAt: number): void {
    this.#sql.exec('update handoffs set tryAt = ?, failures = failures + 1 where seq = ?', tryAt, seq);
  }

  resendSkipped(id: string): void {
    this.#sql.exec("update handoffs set state = 'pending' where messageId = ? and state = 'skipped'", id);
  }

  remove({ id }: Message): void {
    this.#sql.exec('delete from handoffs where messageId = ?', id);
    this.#sql.exec('delete from messages where id = ?', id);
  }

  /** When there is next something to route, to hand over or to clear. Undefined when the topic is empty. */
  nextWork(keptMs: number): number | undefined {
    const query = `select min(time) as time from (
      select min(dueAt) as time from messages where routed = 0
      union all select min(tryAt) from handoffs where state = 'pending'
      union all select min(dueAt) + ? from messages where routed = 1)`;
    return this.#all<{ time: number | null }>(query, keptMs)[0]?.time ?? undefined;
  }

  #all<Row extends Record<string, SqlStorageValue>>(query: string, ...values: SqlStorageValue[]): Row[] {
    return this.#sql.exec<Row>(query, ...values).toArray();
  }
}
