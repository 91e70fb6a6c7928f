import type { WorkflowNode } from '../../workflow/document.ts';
import { valueAt } from '../../workflow/json.ts';
import { classesChosen, PLAIN_PORT, passThroughPort } from '../../workflow/node-type.ts';
import type { Answerer, Result } from '../steps/task.ts';

/** The ports that a node would have taken to give this output. */
function portsFor(node: WorkflowNode, output: unknown): string[] {
  if (node.type === 'flow/condition') return [String(valueAt(output, ['result']) === true)];
  if (node.type === 'flow/approval') return [valueAt(output, ['approved']) === true ? 'approved' : 'rejected'];
  const ports = node.type === 'flow/switch' ? valueAt(output, ['ports']) : classesChosen(node, output);
  return Array.isArray(ports) ? ports.map(String) : [passThroughPort(node)];
}

export function pinnedResult(node: WorkflowNode): Result | undefined {
  if (node.pinned === undefined) return undefined;
  // A step's test joins its stand-ins by plain edges, whatever their type.
  return { type: 'succeeded', output: node.pinned, ports: [...new Set([...portsFor(node, node.pinned), PLAIN_PORT])] };
}

/** For test runs: a node with a pinned output gives that, and does not run. */
export const answerWithPins: Answerer = async (node) => pinnedResult(node);
