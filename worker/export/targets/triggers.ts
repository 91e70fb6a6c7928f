import type { WorkflowNode } from '../../workflow/document.ts';

const SAMPLE_INPUTS: Record<string, unknown> = {
  'trigger/webhook': { method: 'POST', path: '/', headers: {}, query: {}, body: {} },
  'trigger/schedule': { scheduledAt: '2030-01-31T09:00:00Z' },
  'trigger/topic': { id: '1', payload: {} },
};

/** An input of the shape that the trigger gives, as JSON. */
export const sampleInput = (trigger: WorkflowNode | undefined) =>
  JSON.stringify(SAMPLE_INPUTS[trigger?.type ?? ''] ?? {});

/** For a trigger that Runnel fires by itself. `how` says how a run is started in its place. */
export function noteOnOutsideTrigger(trigger: WorkflowNode, how: string): string | undefined {
  const { id, type, config } = trigger;
  const input = `with an input such as ${sampleInput(trigger)}`;
  switch (type) {
    case 'trigger/manual':
      return undefined;
    case 'trigger/schedule':
      return `Nothing fires the schedule "${id}" (${config.cron}, ${config.timezone ?? 'UTC'}). Have a scheduler ${how}, ${input}.`;
    case 'trigger/topic':
      return `Nothing listens to the topic "${config.topic}" for the trigger "${id}". For each message, ${how}, ${input}.`;
    case 'trigger/form':
      return `No page shows or checks the form "${id}". Have your own form ${how}, with the answers as its input.`;
    case 'trigger/email':
      return `Nothing receives email for the trigger "${id}". For each one, ${how}, with its from, subject, text and so on as the input.`;
    case 'trigger/poll':
      return `Nothing polls ${config.url} for the trigger "${id}". For each new item, ${how}, with the item as its input.`;
    default:
      if (type !== 'trigger/webhook')
        return `Nothing listens for the trigger "${id}" (${type}). For each event, ${how}, with what that trigger gives as its input.`;
      return `Nothing receives requests for the trigger "${id}". Check each one yourself, and ${how}, ${input}.`;
  }
}
