import type { WorkflowDocument, WorkflowNode } from '../../../worker/workflow/document.ts';
import type { Edit } from '../../../worker/workflow/edits.ts';
import { type NodeType, PORT_LISTS, portsOf } from '../../../worker/workflow/node-type.ts';

function countCases({ type, config }: WorkflowNode): number {
  const cases = config[PORT_LISTS.get(type) ?? ''];
  return Array.isArray(cases) ? cases.length : 0;
}

/** The edits that make edges follow a case, a tool or a class that is renamed, and go with one that is removed. */
export function followingPorts(
  before: WorkflowNode,
  after: WorkflowNode,
  type: NodeType | undefined,
  { edges }: WorkflowDocument,
): Edit[] {
  const [oldPorts, ports] = [portsOf(before, type), portsOf(after, type)];
  const stranded = edges.filter(({ from, port = '' }) => from === after.id && !ports.includes(port));
  if (countCases(after) < countCases(before))
    return stranded.filter(({ port = '' }) => oldPorts.includes(port)).map((edge) => ({ op: 'removeEdge', edge }));

  // A name may be cleared on its way to a new one, so the edges can have been stranded by an earlier edit.
  const gained = ports.filter((port) => !oldPorts.includes(port));
  if (gained.length !== 1 || new Set(stranded.map(({ port }) => port)).size !== 1) return [];
  return stranded.flatMap((edge): Edit[] => [
    { op: 'removeEdge', edge },
    { op: 'addEdge', edge: { ...edge, port: gained[0] } },
  ]);
}
