import type { Parameters } from '../../source/parameters.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawSchedule, every, toFiveFields } from './schedules.ts';

function cronOf(node: NodeContext, rule: Parameters): string {
  const field = rule.choice('field', ['days', 'minutes', 'hours', 'weeks', 'months', 'cronExpression']);
  const count = rule.number(`${field}Interval`, field === 'minutes' ? 5 : 1);
  const minute = rule.number('triggerAtMinute', 0);
  const time = `${minute} ${rule.number('triggerAtHour', 0)}`;
  const weekdays = [rule.fixed('triggerAtDay', [0])].flat().join(',') || '*';
  const dayOfMonth = rule.number('triggerAtDayOfMonth', 1);
  switch (field) {
    case 'minutes':
      return `${every(node, count, field, 60)} * * * *`;
    case 'hours':
      return count === 24 ? `${minute} 0 * * *` : `${minute} ${every(node, count, field, 24)} * * *`;
    case 'days':
      return `${time} ${every(node, count, field, 31)} * *`;
    case 'weeks':
      every(node, count, field, 1);
      return `${time} * * ${weekdays}`;
    case 'months':
      return `${time} ${dayOfMonth} ${every(node, count, field, 12)} *`;
    case 'cronExpression':
      return toFiveFields(rule.text('expression'));
  }
}

export default defineConverter({
  kinds: ['scheduleTrigger'],
  isTrigger: true,
  convert(node) {
    const rules = node.parameters.rows('rule.interval');
    return drawSchedule(
      node,
      (rules.length > 0 ? rules : [node.parameters.within('rule')]).map((rule) => cronOf(node, rule)),
    );
  },
});
