import { added, amountOf, currentTime, formatted, isoOf, startOf, type Time } from '../../expressions/times.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { mapEach } from '../../steps/per-item.ts';
import { js, type Value, withFields } from '../../syntax/code.ts';

const OUTPUT_NAMES = {
  getCurrentDate: 'currentDate',
  addToDate: 'newDate',
  subtractFromDate: 'newDate',
  formatDate: 'formattedDate',
  extractDate: 'datePart',
  roundDate: 'roundedDate',
};
const PART_TOKENS = { month: 'M', year: 'y', week: 'W', day: 'd', hour: 'H', minute: 'm', second: 's' };

function resultOf(parameters: Parameters, operation: keyof typeof OUTPUT_NAMES, item: Item): Value {
  const timeIn = (name: string, zone: Value = item.zone()): Time => ({ value: item.value(parameters.raw(name)), zone });
  switch (operation) {
    case 'getCurrentDate': {
      const time = currentTime(parameters.text('options.timezone') || item.zone());
      return isoOf(parameters.flag('includeTime', true) ? time : startOf(time, 'day'));
    }
    case 'addToDate':
    case 'subtractFromDate': {
      const amount = amountOf(
        item.value(parameters.raw('duration', 0)),
        parameters.text('timeUnit', 'days'),
        operation === 'addToDate' ? 1 : -1,
      );
      return isoOf(added(timeIn('magnitude'), amount));
    }
    case 'formatDate': {
      const format = parameters.text('format', 'MM/dd/yyyy');
      const date = item.value(parameters.raw('date'));
      // Unless it is told to use the workflow's zone, the node keeps the offset that the text names.
      const zone = parameters.flag('options.timezone')
        ? item.zone()
        : js`"UTC" + (String(${date}).match(/T.*([+-]\\d\\d:\\d\\d)$/)?.[1] ?? "")`;
      return formatted(
        { value: date, zone },
        format === 'custom' ? item.value(parameters.raw('customFormat')) : format,
      );
    }
    case 'extractDate':
      return js`Number(${formatted(timeIn('date'), PART_TOKENS[parameters.choice('part', ['month', 'year', 'week', 'day', 'hour', 'minute', 'second'])])})`;
    case 'roundDate':
      parameters.choice('mode', ['roundDown']);
      return isoOf(startOf(timeIn('date'), parameters.text('toNearest', 'month')));
  }
}

export default defineConverter({
  kinds: ['dateTime'],
  convert(node) {
    const { parameters } = node;
    if (node.version < 2) throw new Unconvertible('Version 1 of Date & Time has formats of another kind');
    const operation = parameters.choice('operation', [
      'getCurrentDate',
      'addToDate',
      'subtractFromDate',
      'formatDate',
      'extractDate',
      'roundDate',
    ]);
    const name = parameters.text('outputFieldName', OUTPUT_NAMES[operation]);
    return mapEach(node, (item) => ({
      json: withFields(parameters.flag('options.includeInputFields') ? item.json : {}, {
        [name]: resultOf(parameters, operation, item),
      }),
    }));
  },
});
