import type { StoreChange } from '../../plugins/_sdk/index.ts';
import { recordAudit } from '../auth/audit.ts';
import { callStore } from '../engine/client/key-values.ts';
import type { KeyEntry } from '../engine/key-value/key-value-store.ts';
import type { StoreEntry } from '../shapes/key-values.ts';
import { randomId } from '../store/ids.ts';
import { mapPage, type Page, type PageRequest } from '../store/paging.ts';
import { toIso } from '../store/runs.ts';
import { Refusal } from '../workflow/refusal.ts';
import type { Requester } from './requester.ts';

const noSuchKey = (key: string) => new Refusal('not_found', `The store has no key ${JSON.stringify(key)}`);

const toStoreEntry = ({ key, value, expiresAt, updatedAt }: KeyEntry): StoreEntry => ({
  key,
  value,
  expiresAt: expiresAt === null ? null : toIso(expiresAt),
  updatedAt: toIso(updatedAt),
});

function change({ env, workspaceId }: Requester, what: StoreChange) {
  const id = randomId();
  return callStore(env, workspaceId, (store) => store.change(what, id));
}

export async function listStoreKeys(
  { env, workspaceId }: Requester,
  { prefix = '', ...page }: PageRequest & { prefix?: string },
): Promise<Page<StoreEntry>> {
  return mapPage(await callStore(env, workspaceId, (store) => store.list(prefix, page)), toStoreEntry);
}

export async function readStoreKey({ env, workspaceId }: Requester, key: string): Promise<StoreEntry> {
  const entry = await callStore(env, workspaceId, (store) => store.find(key));
  if (!entry) throw noSuchKey(key);
  return toStoreEntry(entry);
}

export async function setStoreKey(requester: Requester, entry: { key: string; value: unknown; ttl?: string }) {
  const { value } = await change(requester, { type: 'set', ...entry });
  await recordAudit(requester, 'store.changed', entry.key);
  return { key: entry.key, value };
}

export async function deleteStoreKey(requester: Requester, key: string) {
  if (!(await change(requester, { type: 'delete', key })).found) throw noSuchKey(key);
  await recordAudit(requester, 'store.deleted', key);
  return { key };
}
