import type { Trigger } from '../../../plugins/_sdk/index.ts';
import { plugins } from '../../../plugins/index.ts';
import { durationField } from '../../workflow/builtins/define.ts';

const DEFAULT_EVERY = '5m';
/** The poll of any URL is written as a plugin's trigger, and offered as a built-in one. */
const GENERAL_POLL = 'trigger/http/poll';

export const installedTriggers = plugins.flatMap((plugin) =>
  (plugin.triggers ?? []).map((trigger) => {
    const type = `trigger/${plugin.name}/${trigger.slug}`;
    return type === GENERAL_POLL ? { type: 'trigger/poll', trigger } : { type, plugin, trigger };
  }),
);

/** The triggers that plugins bring, by node type. */
export const serviceTriggers: ReadonlyMap<string, Trigger> = new Map(
  installedTriggers.map(({ type, trigger }) => [type, trigger]),
);

export const defaultEvery = (trigger: Trigger) => trigger.every ?? DEFAULT_EVERY;

/** A trigger's own fields, and `every` if it polls. */
export function triggerInput(trigger: Trigger): Trigger['input'] {
  if (!trigger.poll) return trigger.input;
  const description = trigger.webhook && 'Used only where this instance has no public address for a webhook';
  return trigger.input.safeExtend({ every: durationField('Poll every', description).default(defaultEvery(trigger)) });
}
