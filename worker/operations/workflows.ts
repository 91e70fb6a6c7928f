import { recordAudit } from '../auth/audit.ts';
import { requireRoomForWorkflow } from '../auth/restrictions.ts';
import { requirePublished } from '../engine/client/launch.ts';
import type { Pinned } from '../engine/journal/header.ts';
import { catalogue } from '../engine/registry/catalogue.ts';
import type { Workflow, WorkflowSummary } from '../shapes/common.ts';
import { database } from '../store/database.ts';
import { toIso } from '../store/runs.ts';
import { findPublished, findVersion, insertVersion } from '../store/versions.ts';
import {
  deleteWorkflow,
  findWorkflow,
  insertWorkflow,
  updateDraft,
  updateWorkflow,
  type WorkflowRow,
  type WorkflowSummaryRow,
} from '../store/workflows.ts';
import { checkTriggers, registerTriggers } from '../triggers/registration/register.ts';
import { syncSources } from '../triggers/source/client.ts';
import { compare, countChanges } from '../workflow/changes.ts';
import { parseDocument, type WorkflowDocument } from '../workflow/document.ts';
import { type Issue, isBlocking, withFurtherIssues } from '../workflow/issues.ts';
import { Refusal } from '../workflow/refusal.ts';
import { validateDocument } from '../workflow/validate/index.ts';
import type { Requester } from './requester.ts';
import { findWorkspaceWarnings } from './workspace-warnings.ts';

const MOST_ISSUES = 200;

const noSuchWorkflow = (id: string) => new Refusal('not_found', `There is no workflow "${id}"`);

export function toWorkflowSummary(row: WorkflowSummaryRow): WorkflowSummary {
  const { id, name, folder, enabled, revision, publishedVersion: version, publishedRevision } = row;
  const published = version === null ? null : { version, revision: publishedRevision ?? 0 };
  const hasUnpublishedEdits = version === null || (publishedRevision !== revision && row.sameAsVersion !== version);
  return {
    id,
    name,
    folder,
    enabled,
    revision,
    published,
    hasUnpublishedEdits,
    createdAt: toIso(row.createdAt),
    updatedAt: toIso(row.updatedAt),
  };
}

export const toWorkflow = (row: WorkflowRow): Workflow => ({ ...toWorkflowSummary(row), document: row.document });

export async function requireWorkflow({ env, workspaceId }: Requester, id: string): Promise<WorkflowRow> {
  const row = await findWorkflow(database(env), workspaceId, id);
  if (!row) throw noSuchWorkflow(id);
  return row;
}

export const findIssues = (document: WorkflowDocument): Issue[] =>
  withFurtherIssues(validateDocument(document, catalogue), checkTriggers(document));

/** All that is wrong with a document in this workspace. */
export async function verdictOn(requester: Requester, document: WorkflowDocument, checksWorkspace = true) {
  const issues = [
    ...findIssues(document),
    ...(checksWorkspace ? await findWorkspaceWarnings(requester, document) : []),
  ];
  return { valid: !issues.some(isBlocking), issues };
}

function refuseBlocking(found: Issue[]): void {
  const issues = found.filter(isBlocking);
  if (issues.length > 0) throw new Refusal('invalid', 'The workflow is not valid', issues.slice(0, MOST_ISSUES));
}

export const requireValid = (document: WorkflowDocument): void => refuseBlocking(findIssues(document));

export async function createWorkflow(requester: Requester, document: unknown): Promise<Workflow> {
  await requireRoomForWorkflow(requester);
  return toWorkflow(await insertWorkflow(database(requester.env), requester.workspaceId, parseDocument(document)));
}

export async function saveWorkflow(
  requester: Requester,
  id: string,
  revision: number,
  written: unknown,
): Promise<Workflow> {
  const db = database(requester.env);
  const document = parseDocument(written);
  const published = await findPublished(db, id);
  const sameAsVersion =
    published && countChanges(compare(published.document, document)) === 0 ? published.version : null;
  const saved = await updateDraft(db, requester.workspaceId, id, { revision, document, sameAsVersion });
  if (saved) return toWorkflow(saved);
  const current = await requireWorkflow(requester, id);
  throw new Refusal(
    'conflict',
    `The workflow is at revision ${current.revision}, not ${revision}: it was saved elsewhere. Read it again before saving`,
  );
}

export async function changeWorkflow(
  requester: Requester,
  id: string,
  changes: Partial<Pick<WorkflowSummary, 'folder' | 'enabled'>>,
): Promise<WorkflowSummary> {
  const row = await updateWorkflow(database(requester.env), requester.workspaceId, id, changes);
  if (!row) throw noSuchWorkflow(id);
  if (changes.enabled !== undefined) {
    await recordAudit(requester, row.enabled ? 'workflow.enabled' : 'workflow.disabled', row.name, { workflow: id });
    await syncSources(requester.env, id);
  }
  return toWorkflowSummary(row);
}

export async function removeWorkflow(requester: Requester, id: string): Promise<void> {
  const { name } = await requireWorkflow(requester, id);
  if (!(await deleteWorkflow(database(requester.env), requester.workspaceId, id))) throw noSuchWorkflow(id);
  await recordAudit(requester, 'workflow.deleted', name, { workflow: id });
  await syncSources(requester.env, id);
}

/** Makes the draft the published version. With `revision`, only if the draft is still the one that the caller saw. */
export async function publishWorkflow(
  requester: Requester,
  id: string,
  revision?: number,
): Promise<{ version: number; warnings?: Issue[] }> {
  const db = database(requester.env);
  for (let attempt = 0; attempt < 3; attempt++) {
    const draft = await requireWorkflow(requester, id);
    if (revision !== undefined && revision !== draft.revision) {
      throw new Refusal(
        'conflict',
        `The workflow is at revision ${draft.revision}, not ${revision}: it was saved elsewhere`,
      );
    }
    const issues = [...findIssues(draft.document), ...(await findWorkspaceWarnings(requester, draft.document, id))];
    refuseBlocking(issues);
    const warned = issues.length > 0 ? { warnings: issues.slice(0, MOST_ISSUES) } : {};
    if (draft.publishedVersion !== null && draft.publishedRevision === draft.revision)
      return { version: draft.publishedVersion, ...warned };
    const version = await insertVersion(db, draft, requester.origin, registerTriggers(db, draft, Date.now()));
    if (version === undefined) continue;
    await recordAudit(requester, 'workflow.published', draft.name, { workflow: id, version });
    await syncSources(requester.env, id);
    return { version, ...warned };
  }
  throw new Refusal('conflict', 'Others are publishing this workflow right now. Try again');
}

export type VersionChoice = number | 'published' | 'draft';

export async function requireVersion(requester: Requester, id: string, version: number) {
  const row = await findVersion(database(requester.env), requester.workspaceId, id, version);
  if (!row) throw new Refusal('not_found', `There is no version ${version} of workflow "${id}"`);
  return row;
}

/** The document to run. A draft is validated here; a version was when it was published. */
export async function pinVersion(requester: Requester, id: string, choice: VersionChoice): Promise<Pinned> {
  if (choice === 'draft') {
    const { document } = await requireWorkflow(requester, id);
    requireValid(document);
    return { version: null, document };
  }
  const { version, document } = await (choice === 'published'
    ? requirePublished(requester.env, requester.workspaceId, id)
    : requireVersion(requester, id, choice));
  return { version, document };
}
