import type { WorkflowNode } from '../../worker/workflow/document.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';

const UNTELLING_WIDGETS = new Set(['code', 'sql', 'workflow']);

/** The first field that says something at a glance. Only a template inside text keeps braces, and single ones. */
function gistOf({ config }: WorkflowNode, { input }: NodeType): string | undefined {
  for (const [key, field] of Object.entries(input.properties ?? {})) {
    const value = config[key];
    if (typeof value !== 'string' || field.enum || UNTELLING_WIDGETS.has(field.widget ?? '')) continue;
    const gist = value
      .slice(0, 200)
      .trim()
      .replace(/^https?:\/\//, '')
      .replace(/\{\{\s*(steps\.)?/g, '{')
      .replace(/\s*\}\}/g, '}')
      .replace(/^\{([^{}]*)\}$/, '$1');
    if (gist) return gist;
  }
  return undefined;
}

/** The line under a step's name. */
export function summaryOf(node: WorkflowNode, type: NodeType | undefined): string {
  if (node.description) return node.description;
  if (!type) return 'Unknown type';
  const family = type.category === 'Triggers' ? 'Trigger' : type.category;
  return gistOf(node, type) ?? (node.label ? type.label : family);
}
