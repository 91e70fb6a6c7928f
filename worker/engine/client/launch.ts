import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { findPublished, type VersionRow } from '../../store/versions.ts';
import { isTrigger, type WorkflowDocument, type WorkflowNode } from '../../workflow/document.ts';
import { Refusal } from '../../workflow/refusal.ts';

/** Where a run starts when no trigger fired: at the manual trigger, or else at the first. */
export function defaultTrigger({ nodes }: WorkflowDocument): WorkflowNode {
  const triggers = nodes.filter(isTrigger);
  const enabled = triggers.filter((node) => !node.disabled);
  const trigger = enabled.find(({ type }) => type === 'trigger/manual') ?? enabled[0] ?? triggers[0];
  if (!trigger) throw new Refusal('invalid', 'The workflow has no trigger. Add one to start it');
  return trigger;
}

export async function requirePublished(env: Env, workspaceId: string, workflowId: string): Promise<VersionRow> {
  const published = await findPublished(database(env), workflowId);
  if (published?.workspaceId === workspaceId) return published;
  throw new Refusal(
    'not_found',
    `There is no published workflow "${workflowId}". Check the id, and publish that workflow`,
  );
}

/** The part of a start request that a published version settles. */
export function fromVersion(
  { workspaceId, workflowId, version, document, origin }: VersionRow,
  triggerId = defaultTrigger(document).id,
) {
  return { workspaceId, workflowId, version, document, origin, triggerId };
}
