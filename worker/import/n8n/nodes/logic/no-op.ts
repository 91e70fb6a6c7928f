import { through } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';

export default defineConverter({
  kinds: ['noOp', 'executionData'],
  convert(node) {
    if (node.source.kind === 'executionData') {
      node.parameters.ignore('dataToSave');
      node.note('attention', 'It saved values to find runs by. Put them in the title of runs, in the settings');
    }
    node.handlesFailure = true;
    return through(node.input, node.draw(node.input, { type: 'data/set', config: { value: {} } }).id);
  },
});
