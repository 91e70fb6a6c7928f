import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { createTwoFilesPatch } from 'diff';
import type { Workflow } from '../../worker/shapes/common.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import type { Issue } from '../../worker/workflow/issues.ts';
import { serializeDocument } from '../../worker/workflow/serialize.ts';
import { UserError } from '../environment/user-error.ts';
import { ApiError, type Client } from './client.ts';
import { against, type Session } from './command.ts';
import { digestOf, documentFilesIn, isUnreadable, readDocument, WorkflowFolder } from './workflow-folder.ts';

interface Item {
  file: string;
  id?: string;
  status: 'created' | 'updated' | 'unchanged' | 'kept' | 'conflict' | 'invalid';
  message?: string;
  diff?: string;
  version?: number;
  warnings?: Issue[];
}

interface PushFlags {
  force?: boolean;
  dryRun?: boolean;
  publish?: boolean;
}

function report({ say }: Session, items: Item[]) {
  for (const { file, status, message, diff, version, warnings = [] } of items) {
    say(
      `${status.padEnd(9)} ${file}${version ? `, published as version ${version}` : ''}${message ? `: ${message}` : ''}`,
    );
    for (const warning of warnings) say(`  warning: ${warning.node ? `${warning.node}: ` : ''}${warning.message}`);
    if (diff) say(diff);
  }
  return { result: { items }, isNegative: items.some(({ status }) => status === 'conflict' || status === 'invalid') };
}

const diffOf = (file: string, from: WorkflowDocument | undefined, to: WorkflowDocument) =>
  createTwoFilesPatch(`instance/${file}`, file, from ? serializeDocument(from) : '', serializeDocument(to)).replace(
    /^=+\n/,
    '',
  );

async function pull(session: Session, { force }: { force?: boolean }, [path = '.']: string[]) {
  const folder = new WorkflowFolder(path, session.client.origin);
  const items: Item[] = [];
  // Oldest first, so that of two with one name the same one always gets the plain file name.
  for (const workflow of (await Array.fromAsync(session.client.list<Workflow>('/workflows'))).reverse()) {
    const { id, document } = workflow;
    const file = folder.fileFor(workflow);
    const local = folder.read(file);
    const agreed = folder.agreements[file]?.digest;
    const isSame = local && digestOf(local) === digestOf(document);
    if (!local || isSame || force || digestOf(local) === agreed) {
      if (!isSame) folder.write(file, document);
      folder.agree(file, workflow);
      items.push({ file, id, status: isSame ? 'unchanged' : local ? 'updated' : 'created' });
    } else if (digestOf(document) === agreed) {
      items.push({ file, id, status: 'kept', message: 'it has changes that are not pushed yet' });
    } else {
      items.push({
        file,
        id,
        status: 'conflict',
        message: 'it changed both here and on the instance. Keep one with pull --force or push --force',
        diff: diffOf(file, document, local),
      });
    }
  }
  return report(session, items);
}

async function pushOne(
  client: Client,
  folder: WorkflowFolder,
  file: string,
  document: WorkflowDocument,
  remote: Workflow | undefined,
  flags: PushFlags,
): Promise<Item> {
  const isSame = remote && digestOf(remote.document) === digestOf(document);
  const item: Item = { file, id: remote?.id, status: isSame ? 'unchanged' : remote ? 'updated' : 'created' };
  if (!isSame) item.diff = diffOf(file, remote?.document, document);
  const agreed = folder.agreements[file];
  if (remote && !isSame && !flags.force && digestOf(remote.document) !== agreed?.digest) {
    const known = agreed ? `this file was made from revision ${agreed.revision}` : 'this file was not pulled from it';
    return {
      ...item,
      status: 'conflict',
      message: `the instance has a newer revision, ${remote.revision}, and ${known}. Pull first, or push with --force`,
    };
  }
  if (flags.dryRun) return item;

  const save = () =>
    remote
      ? client.call<Workflow>('PUT', `/workflows/${remote.id}`, { revision: remote.revision, document })
      : client.call<Workflow>('POST', '/workflows', document);
  try {
    const saved = isSame ? remote : await save();
    folder.agree(file, saved);
    item.id = saved.id;
    return flags.publish
      ? {
          ...item,
          ...(await client.call<Pick<Item, 'version' | 'warnings'>>('POST', `/workflows/${saved.id}/publish`, {
            revision: saved.revision,
          })),
        }
      : item;
  } catch (error) {
    if (!(error instanceof ApiError) || (error.status !== 409 && error.status !== 422)) throw error;
    return { ...item, status: error.status === 409 ? 'conflict' : 'invalid', message: error.message };
  }
}

async function push(session: Session, flags: PushFlags, [path = '.']: string[]) {
  const { client } = session;
  const folder = new WorkflowFolder(path, client.origin);
  // All are read first, so that one broken file changes nothing.
  const documents = documentFilesIn(path).map((file) => ({ file, document: folder.read(file) as WorkflowDocument }));
  const unclaimed = await Array.fromAsync(client.list<Workflow>('/workflows'));
  const claim = (isWanted: (workflow: Workflow) => boolean) => {
    const index = unclaimed.findIndex(isWanted);
    return index < 0 ? undefined : unclaimed.splice(index, 1)[0];
  };
  const known = documents.map(({ file }) => claim(({ id }) => id === folder.agreements[file]?.id));

  const items: Item[] = [];
  for (const [index, { file, document }] of documents.entries()) {
    // A renamed file, or a folder without its lock, finds its workflow by name rather than making a second.
    const remote = known[index] ?? claim(({ name }) => name === document.name);
    items.push(await pushOne(client, folder, file, document, remote, flags));
  }
  if (items.length === 0) session.say(`There are no .json files in ${path}`);
  if (flags.dryRun) session.say('A dry run: nothing is changed');
  return report(session, items);
}

async function validate({ client, say }: Session, _flags: unknown, paths: string[]) {
  const isFolder = (path: string) => statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const items: { file: string; valid: boolean; issues: Issue[] }[] = [];
  for (const file of paths.flatMap((path) =>
    isFolder(path) ? documentFilesIn(path).map((name) => join(path, name)) : path,
  )) {
    try {
      items.push({
        file,
        ...(await client.call<{ valid: boolean; issues: Issue[] }>('POST', '/validate', readDocument(file))),
      });
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      items.push({ file, valid: false, issues: [{ message: error.message }] });
    }
  }
  if (items.length === 0) throw new UserError(`There is no .json file in ${paths.join(', ')}`);
  for (const { file, valid, issues } of items) {
    say(`${valid ? 'valid  ' : 'invalid'} ${file}`);
    for (const { node, field, message, severity = 'error' } of issues)
      say(`  ${[severity, [node, field].filter(Boolean).join('.'), message].filter(Boolean).join(': ')}`);
  }
  return { result: { items }, isNegative: items.some(({ valid }) => !valid) };
}

export function addSyncCommands(program: Command): void {
  against(
    program
      .command('pull <folder>')
      .description("write the instance's drafts to a folder, a JSON file each")
      .option('--force', 'overwrite changes in the folder'),
    pull,
  );
  against(
    program
      .command('push <folder>')
      .description("save a folder's JSON files as drafts, showing the diff")
      .option('--dry-run', 'only show what would change')
      .option('--publish', 'publish them too')
      .option('--force', 'overwrite newer revisions'),
    push,
  );
  against(
    program
      .command('validate <paths...>')
      .description("check documents, or folders of them, against the instance's node types"),
    validate,
  );
}
