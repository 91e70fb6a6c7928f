import type { Workflow } from '../../worker/shapes/common.ts';
import { api } from '../api/client.ts';
import { Autosave, type Unsaved } from './autosave.ts';

/** The drafts of this tab that are not stored yet. They outlive their editors, so leaving one loses nothing. */
const pending = new Map<string, Autosave>();

const keyOf = (id: string) => `runnel:unsaved:${id}`;

// Where storage is full or refused, the warning before leaving is the only guard.
function stash(id: string, unsaved: Unsaved | undefined): void {
  try {
    // Of many saves without an answer, only the first or the last is likely to have arrived.
    const unanswered = unsaved?.unanswered.filter((_, index, all) => index === 0 || index === all.length - 1);
    if (unsaved) sessionStorage.setItem(keyOf(id), JSON.stringify({ ...unsaved, unanswered }));
    else sessionStorage.removeItem(keyOf(id));
  } catch {}
}

function stashed(id: string): Unsaved | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(id)) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

function stashAll(): void {
  for (const [id, autosave] of pending) stash(id, autosave.unsaved);
}

function flushAll(): void {
  for (const autosave of pending.values()) if (autosave.state.status !== 'conflict') autosave.flushQuietly();
}

addEventListener('online', flushAll);
addEventListener('pagehide', stashAll);
addEventListener('visibilitychange', () => {
  if (!document.hidden) return;
  flushAll();
  stashAll();
});
addEventListener('beforeunload', (event) => {
  if (pending.size === 0) return;
  flushAll();
  event.preventDefault();
});

function tracked(id: string, autosave: Autosave): Autosave {
  function track() {
    if (autosave.unsaved) pending.set(id, autosave);
    else if (pending.delete(id)) stash(id, undefined);
  }
  autosave.subscribe(track);
  track();
  return autosave;
}

/** A workflow with its newest draft, which is this tab's own when a save of it is under way or has failed. */
export async function openDraft(
  id: string,
  prepare: (document: Workflow['document']) => Promise<Workflow['document']>,
): Promise<{ workflow: Workflow; autosave: Autosave }> {
  // Looked up first: a save that ends during the read would leave neither side with the edit.
  const earlier = pending.get(id);
  const workflow = await api<Workflow>('GET', `/workflows/${id}`);
  if (earlier && (earlier.unsaved || earlier.state.revision >= workflow.revision))
    return { workflow, autosave: earlier };
  const left = stashed(id);
  const autosave = left
    ? Autosave.resume(id, left)
    : new Autosave({ ...workflow, document: await prepare(workflow.document) });
  return { workflow, autosave: tracked(id, autosave) };
}
