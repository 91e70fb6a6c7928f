import type { WorkflowDocument, WorkflowNode } from '../workflow/document.ts';
import { hasTemplate } from '../workflow/template/parse.ts';

/** Gives the id to use in place of one that a node, or the workflow's settings, names. */
type Replace = (id: string, node?: string) => string;

function remapNode(node: WorkflowNode, replace: Replace): WorkflowNode {
  const remap = (id: unknown) => (typeof id === 'string' && id && !hasTemplate(id) ? replace(id, node.id) : id);
  const { workflow, workflows } = node.config;
  if (node.type === 'flow/run-workflow' && workflow)
    return { ...node, config: { ...node.config, workflow: remap(workflow) } };
  if (node.type === 'flow/run-sequence' && Array.isArray(workflows))
    return { ...node, config: { ...node.config, workflows: workflows.map(remap) } };
  return node;
}

/** Rewrites every place where a document names another workflow. */
export function remapCalls(document: WorkflowDocument, replace: Replace): WorkflowDocument {
  const remapped = { ...document, nodes: document.nodes.map((node) => remapNode(node, replace)) };
  const { settings } = document;
  if (!settings?.onFailure) return remapped;
  return { ...remapped, settings: { ...settings, onFailure: replace(settings.onFailure) } };
}
