import { catalogue } from '../engine/registry/catalogue.ts';
import { database } from '../store/database.ts';
import { readVariables } from '../store/variables.ts';
import { findPublishedVersions } from '../store/workflows.ts';
import type { WorkflowDocument } from '../workflow/document.ts';
import type { Issue } from '../workflow/issues.ts';
import { didYouMean } from '../workflow/validate/suggest.ts';
import { type Mention, variablesMentioned, workflowsMentioned } from '../workflow/validate/workspace.ts';
import type { Requester } from './requester.ts';

const MOST_WARNINGS = 50;

async function missingVariables({ env, workspaceId }: Requester, document: WorkflowDocument): Promise<Issue[]> {
  const mentions = variablesMentioned(document, catalogue);
  const names = mentions.length > 0 ? Object.keys(await readVariables(database(env), workspaceId)) : [];
  return mentions
    .filter(({ name }) => !names.includes(name))
    .slice(0, MOST_WARNINGS)
    .map(({ name, ...place }) => ({
      ...place,
      message: `There is no variable "${name}". ${didYouMean(name, names) || 'Add it, or give it a fallback with ??'}`,
    }));
}

async function missingWorkflows({ env, workspaceId }: Requester, mentions: Mention[]): Promise<Issue[]> {
  if (mentions.length === 0) return [];
  const found = await findPublishedVersions(database(env), workspaceId, [...new Set(mentions.map(({ name }) => name))]);
  const issues = mentions.flatMap(({ name: id, ...place }) => {
    const workflow = found.find((row) => row.id === id);
    if (!workflow) return { ...place, message: `There is no workflow "${id}". Choose another` };
    return workflow.version === null ? { ...place, message: `"${workflow.name}" is not published. Publish it` } : [];
  });
  return issues.slice(0, MOST_WARNINGS);
}

/**
 * What a document names and its workspace lacks. They are warnings, since either can be added before a run.
 * `ownId` is that of the workflow that is being published, which may call itself.
 */
export async function findWorkspaceWarnings(
  requester: Requester,
  document: WorkflowDocument,
  ownId?: string,
): Promise<Issue[]> {
  const others = workflowsMentioned(document).filter(({ name }) => name !== ownId);
  const found = await Promise.all([missingVariables(requester, document), missingWorkflows(requester, others)]);
  return found.flat().map((issue) => ({ ...issue, severity: 'warning' }));
}
