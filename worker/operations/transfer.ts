import { requireRoomForWorkflow } from '../auth/restrictions.ts';
import { catalogue } from '../engine/registry/catalogue.ts';
import type { ImportedWorkflow } from '../shapes/transfer.ts';
import { listConnections } from '../store/connections.ts';
import { database } from '../store/database.ts';
import { randomId } from '../store/ids.ts';
import { deleteImportReport, findImportReport, putImportReport } from '../store/import-reports.ts';
import { insertWorkflows } from '../store/imports.ts';
import { listWorkflows } from '../store/workflows.ts';
import { FORMAT } from '../workflow/document.ts';
import { FINDING_KINDS, type ImportReport } from '../workflow/import-report.ts';
import { isBlocking } from '../workflow/issues.ts';
import { limits } from '../workflow/limits.ts';
import { toStableForm } from '../workflow/serialize.ts';
import type { Requester } from './requester.ts';
import { findIssues, requireWorkflow } from './workflows.ts';

const MOST_CONNECTIONS = 1000;
/** Of each kind, and in characters. */
const STORED_FINDINGS = 200;
const STORED_MESSAGE = 500;

interface ConnectionName {
  name: string;
  type: string;
  /** Left out for one that is ready. */
  status?: 'needs-authorization';
}

export async function connectionNames({ env, workspaceId }: Requester): Promise<ConnectionName[]> {
  const { items } = await listConnections(database(env), workspaceId, { limit: MOST_CONNECTIONS });
  return items.map(({ name, type, authorizationProblem }) =>
    authorizationProblem ? { name, type, status: 'needs-authorization' } : { name, type },
  );
}

/** Turns a file into documents with their reports, and stores nothing. */
export async function convertFile(requester: Requester, bytes: Uint8Array, charset?: string) {
  const { importFile } = await import('../import/index.ts');
  const imported = importFile(
    { bytes, charset },
    { catalogue, connections: await connectionNames(requester) },
    randomId,
  );
  for (const { document, report } of imported) {
    for (const issue of findIssues(document))
      report.add(isBlocking(issue) ? 'blocked' : 'attention', issue.message, issue.node);
  }
  return imported.map(({ report, ...workflow }) => ({ ...workflow, report: report.findings }));
}

/** A report as it is stored, within the size of a row. */
function shortened(report: ImportReport): ImportReport {
  const short = { ...report, source: report.source.slice(0, 100) };
  for (const kind of FINDING_KINDS) {
    short[kind] = report[kind].slice(0, STORED_FINDINGS).map(({ node, message, done }) => ({
      node: node?.slice(0, 100),
      message: message.slice(0, STORED_MESSAGE).toWellFormed(),
      done,
    }));
  }
  return short;
}

export async function importWorkflows(
  requester: Requester,
  bytes: Uint8Array,
  charset?: string,
): Promise<ImportedWorkflow[]> {
  const imported = await convertFile(requester, bytes, charset);
  await requireRoomForWorkflow(requester, imported.length);
  const rows = imported.map(({ report, ...workflow }) => ({
    ...workflow,
    report: FINDING_KINDS.some((kind) => report[kind].length > 0) ? shortened(report) : undefined,
  }));
  await insertWorkflows(requester.env, requester.workspaceId, rows);
  return imported.map(({ id, document, report }) => ({ id, document, report }));
}

export async function readImportReport(requester: Requester, id: string): Promise<ImportReport | null> {
  await requireWorkflow(requester, id);
  return (await findImportReport(database(requester.env), id)) ?? null;
}

export async function replaceImportReport(
  requester: Requester,
  id: string,
  report: ImportReport | null,
): Promise<ImportReport | null> {
  await requireWorkflow(requester, id);
  const db = database(requester.env);
  const stored = report && shortened(report);
  await (stored ? putImportReport(db, id, stored) : deleteImportReport(db, id));
  return stored;
}

/** The text of a file with every draft, a page at a time, so that a large workspace is never in memory whole. */
export async function* exportWorkspace({ env, workspaceId }: Requester): AsyncGenerator<string> {
  yield `{\n  "format": ${FORMAT},\n  "workflows": [`;
  let separator = '';
  let cursor: string | undefined;
  do {
    const page = await listWorkflows(database(env), workspaceId, { cursor, limit: limits.pageSize });
    for (const { id, folder, enabled, document } of page.items) {
      const json = JSON.stringify({ id, folder, enabled, document: toStableForm(document) }, null, 2);
      yield separator + `\n${json}`.replaceAll('\n', '\n    ');
      separator = ',';
    }
    cursor = page.next ?? undefined;
  } while (cursor);
  yield '\n  ]\n}\n';
}
