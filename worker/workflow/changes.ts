import type { WorkflowDocument, WorkflowEdge, WorkflowNode } from './document.ts';
import { isSameJson } from './same-json.ts';

export type Diff = 'added' | 'removed' | 'changed';

export interface FieldChange {
  field: string;
  /** It is in the step's `config`. */
  isSetting?: boolean;
  before: unknown;
  after: unknown;
}

export interface Comparison {
  nodes: { node: WorkflowNode; diff: Diff; fields: FieldChange[] }[];
  edges: { edge: WorkflowEdge; diff: Diff }[];
  /** The workflow's own name, description, output and settings. */
  fields: FieldChange[];
}

function changedFields(before: object, after: object): FieldChange[] {
  const [old, current] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...old.keys(), ...current.keys()])]
    .map((field) => ({ field, before: old.get(field), after: current.get(field) }))
    .filter((change) => !isSameJson(change.before, change.after));
}

// Positions, notes and pins never reach a published run, so they are no difference.
const ownFields = ({ position: _position, pinned: _pinned, config: _config, ...fields }: WorkflowNode) => fields;
const workflowFields = ({ name, description, output, settings }: WorkflowDocument) => ({
  name,
  description,
  output,
  ...settings,
});

const changesOfNode = (before: WorkflowNode, after: WorkflowNode): FieldChange[] => [
  ...changedFields(ownFields(before), ownFields(after)),
  ...changedFields(before.config, after.config).map((change) => ({ ...change, isSetting: true })),
];

function compareNodes(before: WorkflowNode[], after: WorkflowNode[]): Comparison['nodes'] {
  const unmatched = new Map(before.map((node) => [node.id, node]));
  const present = after.flatMap((node): Comparison['nodes'] => {
    const old = unmatched.get(node.id);
    if (!old)
      return [
        {
          node,
          diff: 'added',
          fields: changesOfNode({ id: node.id, type: node.type, label: node.label, config: {} }, node),
        },
      ];
    unmatched.delete(node.id);
    const fields = changesOfNode(old, node);
    return fields.length > 0 ? [{ node, diff: 'changed', fields }] : [];
  });
  return [...present, ...[...unmatched.values()].map((node) => ({ node, diff: 'removed' as const, fields: [] }))];
}

export const keyOfEdge = ({ from, port = '', to }: WorkflowEdge) => JSON.stringify([from, port, to]);

function edgesMissingFrom(others: WorkflowEdge[], edges: WorkflowEdge[], diff: Diff): Comparison['edges'] {
  const known = new Set(others.map(keyOfEdge));
  return edges.filter((edge) => !known.has(keyOfEdge(edge))).map((edge) => ({ edge, diff }));
}

export function compare(before: WorkflowDocument, after: WorkflowDocument): Comparison {
  return {
    nodes: compareNodes(before.nodes, after.nodes),
    edges: [
      ...edgesMissingFrom(before.edges, after.edges, 'added'),
      ...edgesMissingFrom(after.edges, before.edges, 'removed'),
    ],
    fields: changedFields(workflowFields(before), workflowFields(after)),
  };
}

export const countChanges = ({ nodes, edges, fields }: Comparison) => nodes.length + edges.length + fields.length;

/** Whether the two have the same steps and edges. */
export const runsAlike = (a: WorkflowDocument, b: WorkflowDocument) =>
  countChanges({ ...compare(a, b), fields: [] }) === 0;
