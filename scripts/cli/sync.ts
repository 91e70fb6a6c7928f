import type { Command } from 'commander';
import type { WorkflowSummary } from '../../worker/shapes/common.ts';
import { against, type Session } from './command.ts';
import { pull } from './pull.ts';
import { diff, push } from './push.ts';
import { validate } from './validate.ts';

function stateOf({ published, enabled, hasUnpublishedEdits }: WorkflowSummary): string {
  if (!published) return 'draft';
  return [`version ${published.version}`, hasUnpublishedEdits && 'edited', !enabled && 'off']
    .filter(Boolean)
    .join(', ');
}

async function listWorkflows({ client, say }: Session) {
  const items = await Array.fromAsync(client.list<WorkflowSummary>('/workflows', { documents: 'false' }));
  for (const item of items)
    say(`${item.id}  ${stateOf(item).padEnd(20)} ${item.folder ? `${item.folder}/` : ''}${item.name}`);
  if (items.length === 0) say('There are no workflows');
  return { result: { items } };
}

export function addSyncCommands(program: Command): void {
  against(program.command('workflows').description("list the instance's workflows"), listWorkflows);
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
      .command('diff <folder>')
      .description("show how a folder's files differ from the instance's drafts; exits with 1 if any does")
      .option('--published', 'compare with the published versions'),
    diff,
  );
  against(
    program
      .command('validate <paths...>')
      .description('check documents, or folders of them, with or without an instance')
      .option('--offline', 'ask no instance, though a key or an address is set'),
    validate,
  );
}
