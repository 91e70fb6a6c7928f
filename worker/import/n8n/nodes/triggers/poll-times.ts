import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';

const PERIODS = { everyMinute: '1m', everyHour: '1h', everyDay: '1d', everyWeek: '7d' };

/** How often a trigger polls, from n8n's `pollTimes`. */
export function pollPeriodOf(node: NodeContext): string {
  const [rule = node.parameters.within('pollTimes'), other] = node.parameters.rows('pollTimes.item');
  if (other) throw new Unconvertible('It polls by several rules');
  const mode = rule.choice('mode', [
    node.parameters.has('pollTimes.item') ? 'everyDay' : 'everyMinute',
    'everyMinute',
    'everyHour',
    'everyWeek',
    'everyX',
  ]);
  if (mode === 'everyX') return `${rule.number('value', 2)}${rule.choice('unit', ['hours', 'minutes'])[0]}`;
  if (mode !== 'everyMinute')
    node.note('attention', `It polls every ${PERIODS[mode]} from when it is published, and not at a set time`);
  rule.ignore('hour', 'minute', 'weekday');
  return PERIODS[mode];
}

/** For a trigger that polls, whose one run in n8n had all that was new. */
export const noteRunForEachItem = (node: NodeContext) =>
  node.note('attention', 'Each new item now starts a run of its own. n8n gave all that a poll found to one run');
