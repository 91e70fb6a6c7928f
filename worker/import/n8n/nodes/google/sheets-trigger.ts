import { unconnected } from '../../items/stream.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { js, type Value, withFields } from '../../syntax/code.ts';
import { noteRunForEachItem, pollPeriodOf } from '../triggers/poll-times.ts';
import { readAsOf, sheetOf } from './sheet.ts';

export default defineConverter({
  kinds: ['googleSheetsTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    const event = parameters.choice('event', ['anyUpdate', 'rowAdded', 'rowUpdate']);
    parameters.choice('includeInOutput', ['new']);
    parameters.ignore('authentication');
    const columns = parameters.fixed('options.columnsToWatch', []) as Value[];
    noteRunForEachItem(node);
    node.note(
      'attention',
      'Rows are now told apart by their first column, and not by their position. Choose a "keyColumn" whose values are unique',
    );
    return drawTrigger(node, {
      type: `trigger/google-sheets/${event === 'rowAdded' ? 'new-row' : 'changed-row'}`,
      connection: node.connection(['google-sheets']),
      config: {
        ...sheetOf(parameters, node.item(unconnected())),
        readAs: readAsOf(parameters, 'options.valueRender'),
        columns: columns.length > 0 ? columns : undefined,
        includeNew: event === 'anyUpdate' || undefined,
        every: pollPeriodOf(node),
      },
      gives: (payload) => ({
        json:
          event === 'rowAdded'
            ? js`${payload}.row`
            : withFields(js`${payload}.row`, { change_type: js`${payload}.isNew ? "added" : "updated"` }),
      }),
      pin: ([row]) => ({ row, isNew: true }),
    });
  },
});
