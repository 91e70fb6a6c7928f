import type { Workflow } from '../../worker/shapes/common.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { ApiError, type Client } from './client.ts';
import type { Session } from './command.ts';
import { diffOf, type Item, report } from './sync-report.ts';
import { digestOf, WorkflowFolder } from './workflow-folder.ts';

interface PushFlags {
  force?: boolean;
  dryRun?: boolean;
  publish?: boolean;
}

/** A file, and the workflow that it stands for if the instance has one. */
interface Entry {
  file: string;
  document: WorkflowDocument;
  remote?: Workflow;
}

/** All are read first, so that one broken file changes nothing. */
function readEntries(folder: WorkflowFolder): Entry[] {
  const unclaimed = [...folder.workflows];
  const claim = (isWanted: (workflow: Workflow) => boolean) => {
    const index = unclaimed.findLastIndex(isWanted);
    return index < 0 ? undefined : unclaimed.splice(index, 1)[0];
  };
  const entries: Entry[] = folder.files().map((file) => ({
    file,
    document: folder.read(file) as WorkflowDocument,
    remote: claim(({ id }) => id === folder.agreementOf(file)?.id),
  }));
  for (const entry of entries) {
    // A folder without its lock finds its workflows by name, and makes no second ones.
    entry.remote ??= claim(({ name }) => name === entry.document.name);
    if (entry.remote) folder.link(entry.file, entry.remote);
  }
  return entries;
}

/** What a push would do with a file, or why it may not. */
function planFor(folder: WorkflowFolder, { file, document, remote }: Entry, force = false): Item {
  const item = { file, id: remote?.id, renamedFrom: folder.renamed.get(file) };
  if (remote && digestOf(remote.document) === digestOf(folder.forInstance(document)))
    return { ...item, status: 'unchanged' };
  const diff = diffOf(file, remote && folder.forFile(remote.document), folder.forFile(document));
  const agreed = folder.agreementOf(file);
  if (!remote || force || digestOf(remote.document) === agreed?.digest)
    return { ...item, diff, status: remote ? 'updated' : 'created' };
  const known = agreed?.revision
    ? `this file was made from revision ${agreed.revision}`
    : 'this file was not pulled from it';
  const message = `the instance has a newer revision, ${remote.revision}, and ${known}. Pull first, or push with --force`;
  return { ...item, diff, status: 'conflict', message };
}

/** So that a published workflow never calls one that is still to be published. */
function calledFirst(folder: WorkflowFolder, entries: Entry[]): Entry[] {
  const [ordered, seen] = [[] as Entry[], new Set<Entry>()];
  function visit(entry: Entry | undefined): void {
    if (!entry || seen.has(entry)) return;
    seen.add(entry);
    for (const called of folder.calledBy(entry.document)) visit(entries.find(({ file }) => file === called));
    ordered.push(entry);
  }
  for (const entry of entries) visit(entry);
  return ordered;
}

const hasFailed = ({ status }: Item) => status === 'conflict' || status === 'invalid';

/** Does `work` for a file that has not failed yet, and records the instance's refusal as its outcome. */
async function attempt(item: Item, work: () => Promise<unknown>): Promise<void> {
  try {
    if (!hasFailed(item)) await work();
  } catch (error) {
    if (!(error instanceof ApiError) || (error.status !== 409 && error.status !== 422)) throw error;
    Object.assign(item, { status: error.status === 409 ? 'conflict' : 'invalid', message: error.message });
  }
}

async function save(client: Client, folder: WorkflowFolder, entry: Entry): Promise<Workflow> {
  const [{ remote }, document] = [entry, folder.forInstance(entry.document)];
  let saved = remote ?? (await client.call<Workflow>('POST', '/workflows', document));
  if (remote && digestOf(remote.document) !== digestOf(document))
    saved = await client.call<Workflow>('PUT', `/workflows/${remote.id}`, { revision: remote.revision, document });
  folder.agree(entry.file, saved);
  entry.remote = saved;
  return saved;
}

export async function push(session: Session, flags: PushFlags, [path = '.']: string[]) {
  const { client } = session;
  const folder = await WorkflowFolder.open(path, client);
  const entries = calledFirst(folder, readEntries(folder));
  const planned = entries.map((entry) => ({ entry, item: planFor(folder, entry, flags.force) }));
  const items = planned.map(({ item }) => item);
  if (entries.length === 0) session.say(`There are no .json files in ${path}`);
  if (flags.dryRun) {
    session.say('A dry run: nothing is changed');
    return report(session, items);
  }

  // Workflows may call each other in a circle, so every one has its id before any is saved for good.
  for (const { entry, item } of planned) if (!entry.remote) await attempt(item, () => save(client, folder, entry));
  for (const { entry, item } of planned) {
    const blocker = items.find(
      (other) => other !== item && hasFailed(other) && folder.calledBy(entry.document).includes(other.file),
    );
    await attempt(item, async () => {
      const { id, revision } = await save(client, folder, entry);
      item.id = id;
      if (!flags.publish) return;
      if (blocker)
        throw new ApiError(409, { message: `it is saved but not published, since it calls ${blocker.file}` });
      const { version, warnings } = await client.call<Pick<Item, 'version' | 'warnings'>>(
        'POST',
        `/workflows/${id}/publish`,
        { revision },
      );
      Object.assign(item, { version, warnings });
    });
  }
  return report(session, items);
}

async function withPublishedDocument(client: Client, remote: Workflow | undefined): Promise<Workflow | undefined> {
  if (!remote?.published) return undefined;
  const { document } = await client.call<Workflow>(
    'GET',
    `/workflows/${remote.id}/versions/${remote.published.version}`,
  );
  return { ...remote, document };
}

/** The files that differ from the instance's drafts, or from what it has published. */
export async function diff(session: Session, { published }: { published?: boolean }, [path = '.']: string[]) {
  const folder = await WorkflowFolder.open(path, session.client);
  const items: Item[] = [];
  for (const entry of readEntries(folder)) {
    const remote = published ? await withPublishedDocument(session.client, entry.remote) : entry.remote;
    const item = planFor(folder, { ...entry, remote }, true);
    if (item.status !== 'unchanged') items.push(item);
  }
  for (const item of items) session.say(item.diff ?? '');
  if (items.length === 0) session.say('There is no difference');
  return { result: { items }, isNegative: items.length > 0 };
}
