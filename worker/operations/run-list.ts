import { codecFor } from '../engine/registry/codecs.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { cursorAt, type Page, type PageRequest } from '../store/paging.ts';
import { listRuns, type RunFilter, type RunRow, searchRuns, toRunSummary } from '../store/runs.ts';
import { foldForSearch } from '../store/search-text.ts';
import { isRefusal } from '../workflow/refusal.ts';
import type { RunSummary } from '../workflow/run.ts';
import type { Requester } from './requester.ts';

/** How many titles one search decodes, which the front Worker has the CPU time for. */
const CANDIDATES = 200;

async function readTitle(env: Env, { id, title }: RunRow): Promise<string | null> {
  if (title === null) return null;
  try {
    return JSON.parse(await codecFor(env, id).decode(title));
  } catch (error) {
    // A lost key hides the title, and must not take the whole list with it.
    if (isRefusal(error)) return null;
    throw error;
  }
}

export const summarizeRows = (env: Env, rows: RunRow[]): Promise<RunSummary[]> =>
  Promise.all(rows.map(async (row) => toRunSummary(row, await readTitle(env, row))));

/** Lists runs, newest first. A search looks through a bounded number of them, so its page may be short or empty. */
export async function findRuns(
  { env, workspaceId }: Requester,
  query: RunFilter & PageRequest & { q?: string },
): Promise<Page<RunSummary>> {
  const db = database(env);
  const text = foldForSearch(query.q ?? '');
  if (!text) {
    const { items, next } = await listRuns(db, workspaceId, query, query);
    return { items: await summarizeRows(env, items), next };
  }

  const { cursor, limit } = query;
  const candidates = await searchRuns(
    db,
    workspaceId,
    { ...query, text },
    { cursor, limit: Math.max(limit, CANDIDATES) },
  );
  const items: RunSummary[] = [];
  let last: RunRow | undefined;
  for (const row of candidates.items) {
    const title = await readTitle(env, row);
    if (!row.isMatch && !foldForSearch(title ?? '').includes(text)) continue;
    if (last && items.length === limit) return { items, next: cursorAt(last) };
    items.push(toRunSummary(row, title));
    last = row;
  }
  return { items, next: candidates.next };
}
