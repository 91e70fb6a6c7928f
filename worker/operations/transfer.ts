import { requireRoomForWorkflow } from '../auth/restrictions.ts';
import { catalogue } from '../engine/registry/catalogue.ts';
import type { ImportedWorkflow } from '../shapes/transfer.ts';
import { listConnections } from '../store/connections.ts';
import { database } from '../store/database.ts';
import { randomId } from '../store/ids.ts';
import { insertWorkflows } from '../store/imports.ts';
import { listWorkflows } from '../store/workflows.ts';
import { FORMAT } from '../workflow/document.ts';
import { isBlocking } from '../workflow/issues.ts';
import { limits } from '../workflow/limits.ts';
import { toStableForm } from '../workflow/serialize.ts';
import type { Requester } from './requester.ts';
import { findIssues } from './workflows.ts';

const MOST_CONNECTIONS = 1000;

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

export async function importWorkflows(
  requester: Requester,
  bytes: Uint8Array,
  charset?: string,
): Promise<ImportedWorkflow[]> {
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
  await requireRoomForWorkflow(requester, imported.length);
  await insertWorkflows(requester.env, requester.workspaceId, imported);
  return imported.map(({ id, document, report }) => ({ id, document, report: report.findings }));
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
