import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import type { Workflow } from '../../worker/shapes/common.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { FINDING_KINDS, type ImportReport } from '../../worker/workflow/import-report.ts';
import { serializeDocument } from '../../worker/workflow/serialize.ts';
import { UserError } from '../environment/user-error.ts';
import type { Client } from './client.ts';
import { against, findWorkflowId, readBytes, type Session, versionChoice } from './command.ts';

const TARGETS = ['json', 'node', 'cloudflare', 'workflow-sdk'];

interface ExportFlags {
  target: string;
  version?: string | number;
  out?: string;
  force?: boolean;
}

function requireWritable(file: string, force = false): void {
  const existing = statSync(file, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new UserError(`${file} is a folder. Give --out the name of a file`);
  if (existing && !force) throw new UserError(`${file} exists. Pass --force, or another --out`);
  try {
    accessSync(existing ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw new UserError(`${file} cannot be written: ${(error as Error).message}`);
  }
}

async function downloadDocument(client: Client, id: string, version: string | number): Promise<Uint8Array> {
  if (version === 'draft') return (await client.send('GET', `/workflows/${id}/document`)).bytes();
  const number =
    version === 'published' ? (await client.call<Workflow>('GET', `/workflows/${id}`)).published?.version : version;
  if (number === undefined) throw new UserError('That workflow has no published version');
  const { document } = await client.call<Workflow>('GET', `/workflows/${id}/versions/${number}`);
  return Buffer.from(serializeDocument(document));
}

async function download(client: Client, id: string | undefined, { target, version = 'draft' }: ExportFlags) {
  if (id && target === 'json') return downloadDocument(client, id, version);
  return (
    await client.send('GET', id ? `/workflows/${id}/export?target=${target}&version=${version}` : '/export')
  ).bytes();
}

async function exportFile({ client, say }: Session, flags: ExportFlags, [workflow]: string[]) {
  const { target, version, out, force } = flags;
  if (!workflow && target !== 'json') throw new UserError('Name the workflow to export as code');
  if (!workflow && version !== undefined) throw new UserError('Name the workflow whose version to export');
  if (out) requireWritable(out, force);
  const id = workflow && (await findWorkflowId(client, workflow));
  const file = out ?? (target === 'json' ? `${id ?? 'workflows'}.json` : `${id}-${target}.zip`);
  requireWritable(file, force);
  const bytes = await download(client, id, flags);
  writeFileSync(file, bytes, { flag: force ? 'w' : 'wx' });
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
      .option('--version <version>', 'draft, published or a number', versionChoice)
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
