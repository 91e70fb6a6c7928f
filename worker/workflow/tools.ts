import type { WorkflowNode } from './document.ts';
import { isObject } from './json.ts';
import { DONE_PORT, ERROR_PORT, isAgent } from './node-type.ts';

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

/** `wish`, or the first of `wish_2`, `wish_3` and so on that is not taken. */
export function freeName(wish: string, taken: readonly unknown[]): string {
  let name = wish;
  for (let count = 2; taken.includes(name); count++) name = `${wish}_${count}`;
  return name;
}

/** A port for a new tool, as near to `name` as models and the agent's other ports allow. */
export function newToolPort(name: string, tools: readonly Record<string, unknown>[]): string {
  const wish = name
    .replace(/[^\w-]+/g, '_')
    .replace(/^(?![A-Za-z_])/, '_')
    .slice(0, 60);
  return freeName(wish, [DONE_PORT, ERROR_PORT, ...tools.map(({ port }) => port)]);
}

/** Marks, in the test of one step, a loop whose item stands for a call of an agent's tool. */
export const STANDS_FOR_AGENT = 'standsForAgent';
