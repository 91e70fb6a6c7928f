import type { WorkflowNode } from './document.ts';

/** Whether a node of this type may have `each`: any action, and a call to another workflow. */
export const allowsEach = ({ type }: Pick<WorkflowNode, 'type'>) =>
  type === 'flow/run-workflow' || !/^(flow|trigger|import)\/|^ai\/agent$/.test(type);
