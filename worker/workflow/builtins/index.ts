import { isTrigger } from '../document.ts';
import { type NodeType, PLAIN_PORT, toFieldSchema } from '../node-type.ts';
import { agentNode } from './agent.ts';
import { conditionNode, failNode, switchNode } from './branching.ts';
import { runSequenceNode, runWorkflowNode } from './calls.ts';
import type { Builtin } from './define.ts';
import { loopNode, repeatNode } from './loops.ts';
import { mergeNode } from './merge.ts';
import { respondNode } from './respond.ts';
import { triggers } from './triggers.ts';
import { approvalNode, delayNode, waitEventNode } from './waits.ts';

const all: Builtin[] = [
  ...triggers,
  conditionNode,
  switchNode,
  loopNode,
  repeatNode,
  mergeNode,
  delayNode,
  waitEventNode,
  approvalNode,
  runWorkflowNode,
  runSequenceNode,
  respondNode,
  failNode,
  agentNode,
];

export const builtins: ReadonlyMap<string, Builtin> = new Map(all.map((builtin) => [builtin.type, builtin]));

export function describeBuiltin(builtin: Builtin): NodeType {
  return {
    type: builtin.type,
    label: builtin.label,
    description: builtin.description,
    keywords: builtin.keywords,
    category: builtin.category ?? (isTrigger(builtin) ? 'Triggers' : 'Flow'),
    input: toFieldSchema(builtin.input, 'input'),
    output: toFieldSchema(builtin.output, 'output'),
    ports: builtin.ports ?? [PLAIN_PORT],
    effect: builtin.effect ?? false,
    connection: builtin.connection,
  };
}
