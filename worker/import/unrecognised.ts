import { quoteAll } from '../workflow/issues.ts';
import { isObject, type JsonObject, valueAt } from '../workflow/json.ts';

const OTHER_TOOLS: Record<string, (entry: JsonObject) => unknown> = {
  'a Make blueprint': (entry) => valueAt(entry, ['flow', 0, 'module']),
  'a Zapier export': (entry) => entry.zaps,
  'a Node-RED flow': (entry) => entry.wires || entry.type === 'tab',
  'an AWS Step Functions definition': (entry) => entry.StartAt,
};

const READABLE =
  "Runnel imports its own files, n8n's, and those of Vercel's workflow builder and next-workflow-builder";

export const otherToolOf = (entry: JsonObject) => Object.keys(OTHER_TOOLS).find((tool) => OTHER_TOOLS[tool]?.(entry));

/** Finishes a sentence that starts "The file". */
export function describeUnrecognised(entry: unknown): string {
  if (!isObject(entry)) return `is ${JSON.stringify(entry).slice(0, 60)}, where a JSON object with "nodes" is expected`;
  const tool = otherToolOf(entry);
  if (tool) return `is ${tool}, for which there is no importer. ${READABLE}`;
  if (Array.isArray(entry.nodes)) return `has "nodes" in another tool's format. ${READABLE}`;
  if ('nodes' in entry) return 'has "nodes" that are not a list';
  const error = valueAt(entry, ['error', 'message']) ?? entry.error;
  if (typeof error === 'string') return `holds an error in place of a workflow: ${error.slice(0, 200)}`;
  const keys = Object.keys(entry).slice(0, 8);
  return `is not a workflow: it has no "nodes"${keys.length > 0 ? `, only ${quoteAll(keys).slice(0, 200)}` : ''}`;
}
