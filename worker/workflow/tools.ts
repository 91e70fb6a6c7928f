import type { WorkflowNode } from './document.ts';
import { isObject } from './json.ts';
import { isAgent } from './node-type.ts';

/** An agent's tools as they are written, in any draft. */
export const toolsOf = (node: WorkflowNode): Record<string, unknown>[] =>
  isAgent(node) && Array.isArray(node.config.tools) ? node.config.tools.filter(isObject) : [];

export const toolOf = (node: WorkflowNode, port: string | undefined) =>
  toolsOf(node).find((tool) => tool.port === port);

/** The port of the tool that a place in an agent's config belongs to, such as `tools[2].result`. */
export function toolAt(node: WorkflowNode, [field, index]: readonly PropertyKey[]): string | undefined {
  const port = field === 'tools' ? toolsOf(node)[Number(index)]?.port : undefined;
  return typeof port === 'string' ? port : undefined;
}
