import { catalogue } from '../engine/registry/catalogue.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { lookUpTrigger, type TriggerAddress } from '../store/triggers.ts';
import type { VersionRow } from '../store/versions.ts';
import { findWorkflow } from '../store/workflows.ts';
import type { WorkflowDocument, WorkflowNode } from '../workflow/document.ts';
import { coerce } from '../workflow/template/coerce.ts';

/** A trigger as it stands at this moment. */
export interface Target extends TriggerAddress {
  workspaceId: string;
  node: WorkflowNode;
  document: WorkflowDocument;
  /** Unset while only the draft has the trigger. */
  published?: VersionRow;
  /** The trigger's own switch. */
  enabled: boolean;
  /** Why it may start no run, if a switch is off. */
  offBecause?: string;
  /** Set while someone in the editor waits for a test event. */
  listeningUntil?: number;
}

/** A trigger's config with the types that validation gave it, such as a list for text with commas. */
export const configOf = ({ type, config }: WorkflowNode) => coerce(config, catalogue.get(type)?.input);

export const areTriggersOff = (env: Env) => /^(true|1)$/i.test(env.RUNNEL_TRIGGERS_OFF ?? '');

function explainOff(env: Env, workflowEnabled: boolean, triggerEnabled: boolean): string | undefined {
  if (areTriggersOff(env)) return 'All triggers of this instance are switched off';
  if (!workflowEnabled) return 'The workflow is switched off';
  return triggerEnabled ? undefined : 'The trigger is switched off';
}

/** Finds a trigger in the published version, which takes one read, or else in the draft. */
export async function findTarget(env: Env, address: TriggerAddress, type?: string): Promise<Target | undefined> {
  const { workflowId, nodeId } = address;
  const db = database(env);
  const found = await lookUpTrigger(db, address);
  if (!found) return undefined;
  const { workspaceId, workflowEnabled, triggerEnabled, listeningUntil } = found;
  const isWanted = (node: WorkflowNode) =>
    node.id === nodeId && (type ? node.type === type : node.type.startsWith('trigger/'));

  const published = found.published?.document.nodes.some(isWanted) ? found.published : undefined;
  const document = (published ?? (await findWorkflow(db, workspaceId, workflowId)))?.document;
  const node = document?.nodes.find(isWanted);
  if (!document || !node) return undefined;
  const enabled = triggerEnabled ?? true;
  return {
    workflowId,
    nodeId,
    workspaceId,
    node,
    document,
    published,
    enabled,
    offBecause: explainOff(env, workflowEnabled, enabled && !node.disabled),
    listeningUntil: listeningUntil && listeningUntil > Date.now() ? listeningUntil : undefined,
  };
}
