import type { WorkflowNode } from '../../workflow/document.ts';
import { isObject } from '../../workflow/json.ts';
import type { FieldSchema } from '../../workflow/node-type.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { STANDS_FOR_AGENT, toolOf } from '../../workflow/tools.ts';

const PLACEHOLDERS: Record<string, unknown> = { number: 1, integer: 1, boolean: true, array: [], object: {} };

/**
 * A loop of one pass that takes an agent's place, so that a step of a tool can run without a model. The arguments are
 * the examples and defaults of the tool's schema. Others are made up only for a step that calls nothing.
 */
export function toolStandIn(agent: WorkflowNode, port: string | undefined, mayMakeUp: boolean): WorkflowNode {
  const { input } = toolOf(agent, port) ?? {};
  const { properties = {}, required = [] } = (isObject(input) ? input : {}) as FieldSchema;
  const entries = Object.entries(properties).flatMap(([name, field]) => {
    const given = field.examples?.[0] ?? field.default;
    if (given !== undefined) return [[name, given]];
    if (mayMakeUp) return [[name, field.enum?.[0] ?? PLACEHOLDERS[String(field.type)] ?? `(${name})`]];
    if (!required.includes(name)) return [];
    throw new Refusal(
      'invalid',
      `No model gives "${name}" to the tool "${port}" in this test. Add "examples" to that argument's schema, or test the agent`,
    );
  });
  const call = { id: 'test', name: port, input: Object.fromEntries(entries) };
  return { id: agent.id, type: 'flow/loop', config: { items: [call], [STANDS_FOR_AGENT]: true } };
}
