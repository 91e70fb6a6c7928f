import type { WorkflowNode } from '../../workflow/document.ts';
import { PLACEHOLDER_TYPE } from '../../workflow/import-report.ts';
import { quoteAll } from '../../workflow/issues.ts';
import { converterFor } from './steps/index.ts';
import { type Step, Unconvertible } from './steps/step.ts';

/** Connections are not in the file. Like the old editor, this takes one when it is the only one that fits. */
function chooseConnection(step: Step, types: string[]): string | undefined {
  const [only, ...others] = step.conversion.connections.filter(({ type }) => types.includes(type));
  if (!only || others.length > 0) return undefined;
  step.note(
    'attention',
    `It uses "${only.name}", the only ${only.type} connection here. Check that it is the right one`,
  );
  return only.name;
}

function convertSettings(step: Step): Omit<WorkflowNode, 'id'> {
  const { kind, isTrigger } = step.node;
  const converter = converterFor(step.node);
  if (!converter) {
    throw new Unconvertible(
      kind ? `The ${isTrigger ? 'trigger' : 'action'} "${kind}" has no counterpart here` : 'No action was chosen',
    );
  }
  const converted = converter.convert(step);
  step.ignore('actionType', 'triggerType', 'integrationId');
  if (step.unreadKeys.length > 0)
    step.note('converted', `Settings that this step did not use were left out: ${quoteAll(step.unreadKeys)}`);

  const { effect, connection } = step.conversion.catalogue.get(converted.type) ?? {};
  return {
    ...converted,
    connection: connection?.required ? chooseConnection(step, connection.types) : undefined,
    retry: effect && !converted.type.startsWith('flow/') ? { attempts: 1 } : undefined,
  };
}

export function convertNode(step: Step): WorkflowNode {
  const { id, label, description, disabled, config } = step.node;
  const common = {
    id,
    label: label.slice(0, 500).toWellFormed() || undefined,
    description,
    disabled: disabled || undefined,
  };
  try {
    return { ...common, ...convertSettings(step) };
  } catch (error) {
    if (!(error instanceof Unconvertible)) throw error;
    return { ...common, type: PLACEHOLDER_TYPE, config: { reason: error.message, original: config } };
  }
}
