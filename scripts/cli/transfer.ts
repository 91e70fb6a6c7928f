import { writeFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { FINDING_KINDS, type ImportReport } from '../../worker/workflow/import-report.ts';
import { UserError } from '../environment/user-error.ts';
import { against, findWorkflowId, readBytes, type Session } from './command.ts';

const TARGETS = ['json', 'node', 'cloudflare', 'workflow-sdk'];

async function exportFile(
  { client, say }: Session,
  { target, out, force }: { target: string; out?: string; force?: boolean },
  [workflow]: string[],
) {
  if (!workflow && target !== 'json') throw new UserError('Name the workflow to export as code');
  const id = workflow && (await findWorkflowId(client, workflow));
  const route = target === 'json' ? 'document' : `export?target=${target}`;
  const bytes = await (await client.send('GET', id ? `/workflows/${id}/${route}` : '/export')).bytes();
  const file = out ?? (target === 'json' ? `${id ?? 'workflows'}.json` : `${id}-${target}.zip`);
  try {
    writeFileSync(file, bytes, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UserError(
      code === 'EEXIST' ? `${file} exists. Pass --force, or another --out` : `${file} cannot be written: ${message}`,
    );
  }
  say(`Wrote ${file}`);
  return { result: { file, size: bytes.length } };
}

async function importFile({ client, say }: Session, _flags: unknown, [file = '-']: string[]) {
  const result = await client.call<{ items: { id: string; document: WorkflowDocument; report: ImportReport }[] }>(
    'POST',
    '/import',
    readBytes(file),
  );
  for (const { id, document, report } of result.items) {
    say(`${id}  ${document.name}`);
    for (const kind of FINDING_KINDS) {
      for (const { node, message } of report[kind]) say(`  ${kind.padEnd(9)} ${node ? `${node}: ` : ''}${message}`);
    }
  }
  return { result, isNegative: result.items.some(({ report }) => report.blocked.length > 0) };
}

export function addTransferCommands(program: Command): void {
  against(
    program
      .command('export [workflow]')
      .description("save a workflow as JSON or as a TypeScript project, or all of the workspace's as JSON")
      .addOption(new Option('--target <target>', 'what to export it as').choices(TARGETS).default('json'))
      .option('--out <file>', 'where to write it')
      .option('--force', 'overwrite that file'),
    exportFile,
  );
  against(
    program
      .command('import <file>')
      .description("import a file's workflows as drafts; exits with 1 if any has a blocked step"),
    importFile,
  );
}
