import type { Env } from '../../store/bindings.ts';
import type { RunHeader, RunOrigin } from '../journal/header.ts';
import { PagedStorage } from '../journal/paged-storage.ts';
import type { RunStorage } from '../journal/storage.ts';
import { type Overflow, Values } from '../journal/values.ts';
import { codecFor } from '../registry/codecs.ts';
import { overflowFor } from './platform-services.ts';

const USES_R2_KEY = 'uses-r2';

/** The object's rows as they are. Steps can be read only through `openStorage`. */
export function rowsOf(storage: DurableObjectStorage): RunStorage {
  const { kv } = storage;
  return {
    get: (key) => kv.get(key),
    put: (key, value) => kv.put(key, value),
    delete: (key) => kv.delete(key),
    list: (options) => kv.list(options),
    sync: () => storage.sync(),
  };
}

/** Call before anything is put under the run's prefix in R2. The platform commits this before it sends that. */
export function noteUseOfR2(rows: RunStorage): void {
  if (!rows.get(USES_R2_KEY)) rows.put(USES_R2_KEY, true);
}

/** A trigger stores a delivery's files before the run exists, under ids that start with the run's. */
export function noteFilesIn(rows: RunStorage, runId: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if ('fileId' in value && String(value.fileId).startsWith(runId)) noteUseOfR2(rows);
  else for (const child of Object.values(value)) noteFilesIn(rows, runId, child);
}

/** Format 1 kept no note of it. With no header, an earlier clearing may have stopped half-way. */
export const mayHaveUsedR2 = (rows: RunStorage, header: RunHeader | undefined) =>
  !header || header.format === 1 || rows.get(USES_R2_KEY) !== undefined;

/** A run keeps the format that it was started in. */
export function openStorage(env: Env, rows: RunStorage, run: RunOrigin, format: number) {
  const storage = format === 1 ? rows : new PagedStorage(rows);
  const { get, put } = overflowFor(env, run);
  const overflow: Overflow = {
    get,
    put(name, json) {
      noteUseOfR2(rows);
      return put(name, json);
    },
  };
  return { storage, values: new Values(storage, overflow, codecFor(env, run.id)) };
}
