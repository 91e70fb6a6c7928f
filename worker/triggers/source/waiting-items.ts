import { Buffer } from 'node:buffer';
import type { TriggerAddress } from '../../store/triggers.ts';

/** A row holds 2 MB at most, and an item may be larger. */
const PART_BYTES = 1024 * 1024;
const OF_TRIGGER = 'workflowId = ? AND nodeId = ?';

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS waiting (
    seq INTEGER PRIMARY KEY, workflowId TEXT, nodeId TEXT, runId TEXT, isNew INTEGER,
    failures INTEGER DEFAULT 0, dueAt INTEGER DEFAULT 0, size INTEGER, bytes BLOB
  );
  CREATE TABLE IF NOT EXISTS further_parts (seq INTEGER, start INTEGER, bytes BLOB, PRIMARY KEY (seq, start));`;

export type WaitingItem = { seq: number; runId: string; isNew: number; failures: number; size: number };

/** Items whose runs have not started yet, in order. Each has its run's id, so a repeated start finds the same run. */
export class WaitingItems {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(SCHEMA);
  }

  add({ workflowId, nodeId }: TriggerAddress, item: { runId: string; isNew: boolean; text: string }): void {
    const bytes = Buffer.from(item.text);
    const partAt = (start: number) => new Uint8Array(bytes.subarray(start, start + PART_BYTES)).buffer;
    const { seq } = this.#sql
      .exec<{ seq: number }>(
        'INSERT INTO waiting (workflowId, nodeId, runId, isNew, size, bytes) VALUES (?, ?, ?, ?, ?, ?) RETURNING seq',
        workflowId,
        nodeId,
        item.runId,
        Number(item.isNew),
        bytes.length,
        partAt(0),
      )
      .one();
    for (let start = PART_BYTES; start < bytes.length; start += PART_BYTES)
      this.#sql.exec('INSERT INTO further_parts VALUES (?, ?, ?)', seq, start, partAt(start));
  }

  get hasAny(): boolean {
    return this.#sql.exec('SELECT 1 FROM waiting LIMIT 1').toArray().length > 0;
  }

  /** The triggers that have items waiting, and when the first of each is due. */
  triggers(): (TriggerAddress & { dueAt: number })[] {
    const query = 'SELECT workflowId, nodeId, min(dueAt) AS dueAt FROM waiting GROUP BY workflowId, nodeId';
    return this.#sql.exec<{ workflowId: string; nodeId: string; dueAt: number }>(query).toArray();
  }

  due({ workflowId, nodeId }: TriggerAddress, now: number, limit: number): WaitingItem[] {
    const query = `SELECT seq, runId, isNew, failures, size FROM waiting WHERE ${OF_TRIGGER} AND dueAt <= ? ORDER BY seq LIMIT ?`;
    return this.#sql.exec<WaitingItem>(query, workflowId, nodeId, now, limit).toArray();
  }

  count({ workflowId, nodeId }: TriggerAddress): number {
    const query = `SELECT count(*) AS count FROM waiting WHERE ${OF_TRIGGER}`;
    return this.#sql.exec<{ count: number }>(query, workflowId, nodeId).one().count;
  }

  textOf({ seq }: WaitingItem): string {
    const read = (query: string) => this.#sql.exec<{ bytes: ArrayBuffer }>(query, seq).toArray();
    const parts = [
      ...read('SELECT bytes FROM waiting WHERE seq = ?'),
      ...read('SELECT bytes FROM further_parts WHERE seq = ? ORDER BY start'),
    ];
    return Buffer.concat(parts.map(({ bytes }) => new Uint8Array(bytes))).toString();
  }

  postpone({ seq }: WaitingItem, dueAt: number): void {
    this.#sql.exec('UPDATE waiting SET failures = failures + 1, dueAt = ? WHERE seq = ?', dueAt, seq);
  }

  makeAllDue(): void {
    this.#sql.exec('UPDATE waiting SET dueAt = 0 WHERE dueAt > 0');
  }

  remove({ seq }: WaitingItem): void {
    this.#sql.exec('DELETE FROM waiting WHERE seq = ?', seq);
    this.#sql.exec('DELETE FROM further_parts WHERE seq = ?', seq);
  }
}
