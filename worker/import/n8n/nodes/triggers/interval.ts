import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawSchedule, every } from './schedules.ts';

export default defineConverter({
  kinds: ['interval'],
  isTrigger: true,
  convert(node) {
    const unit = node.parameters.choice('unit', ['seconds', 'minutes', 'hours']);
    if (unit === 'seconds')
      throw new Unconvertible('It counts in seconds, and a schedule here fires once a minute at most');
    const step = every(node, node.parameters.number('interval', 1), unit, unit === 'hours' ? 24 : 60);
    return drawSchedule(node, [unit === 'hours' ? `0 ${step} * * *` : `${step} * * * *`]);
  },
});
