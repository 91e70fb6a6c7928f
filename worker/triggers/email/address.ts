import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { lookUpTrigger } from '../../store/triggers.ts';
import { findWorkflow } from '../../store/workflows.ts';
import { emailTrigger } from '../../workflow/builtins/email.ts';
import type { WorkflowDocument } from '../../workflow/document.ts';
import type { Issue } from '../../workflow/issues.ts';
import { findTarget, type Target } from '../target.ts';

/** The workflow's id, alone or as a part of `name+id` or `id+tag`. */
const WORKFLOW_IN_ADDRESS = /(?:^|\+)([0-9a-z]{24})(?:\+[^@]*)?@/;

export function emailAddressOf({ RUNNEL_EMAIL_DOMAIN: domain }: Env, workflowId: string): string | null {
  return domain ? `${workflowId}@${domain}` : null;
}

const emailNodesOf = (document?: WorkflowDocument) =>
  document?.nodes.filter(({ type, disabled }) => type === emailTrigger.type && !disabled) ?? [];

/** The email trigger of the workflow that an address names: the published one, or else the draft's. */
export async function findRecipient(env: Env, address: string): Promise<Target | undefined> {
  const workflowId = WORKFLOW_IN_ADDRESS.exec(address.toLowerCase())?.[1];
  const found = workflowId && (await lookUpTrigger(database(env), { workflowId, nodeId: '' }));
  if (!found) return undefined;
  const node =
    emailNodesOf(found.published?.document)[0] ??
    emailNodesOf((await findWorkflow(database(env), found.workspaceId, workflowId))?.document)[0];
  return node && findTarget(env, { workflowId, nodeId: node.id }, emailTrigger.type);
}

export const checkEmailTriggers = (document: WorkflowDocument): Issue[] =>
  emailNodesOf(document)
    .slice(1)
    .map(({ id }) => ({ node: id, message: 'A workflow has one address, and so one email trigger. Remove this one' }));
