import { textOf } from '../../expressions/template.ts';
import { isoOf } from '../../expressions/times.ts';
import { through } from '../../steps/context.ts';
import { withItems } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';

const UNITS = { seconds: 's', minutes: 'm', hours: 'h', days: 'd' };

export default defineConverter({
  kinds: ['wait'],
  convert(node) {
    const { parameters } = node;
    const resume = parameters.choice('resume', ['timeInterval', 'specificTime']);
    const input = withItems(node);
    const item = node.firstItem(input);
    const isOld = node.version < 1.1;
    const unit = parameters.choice('unit', [isOld ? 'hours' : 'seconds', 'seconds', 'minutes', 'hours', 'days']);
    const config =
      resume === 'specificTime'
        ? { until: isoOf({ value: item.value(parameters.raw('dateTime')), zone: item.zone() }) }
        : { for: textOf([item.value(parameters.raw('amount', isOld ? 1 : 5)), UNITS[unit]]) };
    return through(input, node.draw(input, { type: 'flow/delay', config }).id);
  },
});
