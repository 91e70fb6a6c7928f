import { unconnected } from '../../items/stream.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { noteRunForEachItem, pollPeriodOf } from '../triggers/poll-times.ts';
import { downloads, emailItem, labelOf, searchOf } from './email.ts';

export default defineConverter({
  kinds: ['gmailTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    const filters = parameters.within('filters');
    parameters.ignore('authentication');
    filters.choice('includeDrafts', ['false']);
    const label = labelOf(filters);
    noteRunForEachItem(node);
    if (!label)
      node.note('attention', 'It watches the inbox, so mail that a filter archives at once no longer starts a run');
    return drawTrigger(node, {
      type: 'trigger/gmail/new-email',
      connection: node.connection(['gmail']),
      config: {
        label,
        search: searchOf(filters, node.item(unconnected()), 'both'),
        download: downloads(parameters),
        every: pollPeriodOf(node),
      },
      gives: (email) => emailItem(parameters, email),
    });
  },
});
