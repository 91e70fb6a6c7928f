import { withItems } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';

export default defineConverter({
  kinds: ['stopAndError'],
  convert(node) {
    const { parameters } = node;
    const input = withItems(node);
    const name = parameters.choice('errorType', ['errorMessage', 'errorObject']);
    const message = node.firstItem(input).text(parameters.raw(name));
    node.draw(input, { type: 'flow/fail', config: { message: message || undefined } });
    return [];
  },
});
