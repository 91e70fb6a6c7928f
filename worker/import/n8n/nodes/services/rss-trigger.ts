import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { noteRunForEachItem, pollPeriodOf } from '../triggers/poll-times.ts';
import { entryOf } from './rss.ts';

export default defineConverter({
  kinds: ['rssFeedReadTrigger'],
  isTrigger: true,
  convert(node) {
    noteRunForEachItem(node);
    return drawTrigger(node, {
      type: 'trigger/rss/item',
      config: { url: node.parameters.text('feedUrl') || undefined, every: pollPeriodOf(node) },
      gives: (entry) => ({ json: entryOf(entry) }),
    });
  },
});
