import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { js } from '../../syntax/code.ts';

export default defineConverter({
  kinds: ['manualTrigger', 'start'],
  isTrigger: true,
  convert(node) {
    const hasSeveral = (node.source.pinned?.length ?? 0) > 1;
    return drawTrigger(node, {
      type: 'trigger/manual',
      gives: (input) => (hasSeveral ? { list: js`toItems(${input})` } : { json: input }),
      pin: (items) => (hasSeveral ? items : items[0]),
    });
  },
});
