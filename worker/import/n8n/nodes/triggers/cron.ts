import type { Parameters } from '../../source/parameters.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawSchedule, every, toFiveFields } from './schedules.ts';

function cronOf(node: NodeContext, rule: Parameters): string {
  const minute = rule.number('minute', 0);
  const time = `${minute} ${rule.number('hour', 14)}`;
  switch (
    rule.choice('mode', ['everyDay', 'everyMinute', 'everyHour', 'everyWeek', 'everyMonth', 'everyX', 'custom'])
  ) {
    case 'everyMinute':
      return '* * * * *';
    case 'everyHour':
      return `${minute} * * * *`;
    case 'everyDay':
      return `${time} * * *`;
    case 'everyWeek':
      return `${time} * * ${rule.number('weekday', 1)}`;
    case 'everyMonth':
      return `${time} ${rule.number('dayOfMonth', 1)} * *`;
    case 'everyX': {
      const count = rule.number('value', 2);
      const unit = rule.choice('unit', ['hours', 'minutes']);
      return unit === 'hours' ? `0 ${every(node, count, unit, 24)} * * *` : `${every(node, count, unit, 60)} * * * *`;
    }
    case 'custom':
      return toFiveFields(rule.text('cronExpression', '* * * * * *'));
  }
}

export default defineConverter({
  kinds: ['cron'],
  isTrigger: true,
  convert(node) {
    const crons = node.parameters.rows('triggerTimes.item').map((rule) => cronOf(node, rule));
    return drawSchedule(node, crons.length > 0 ? crons : ['']);
  },
});
