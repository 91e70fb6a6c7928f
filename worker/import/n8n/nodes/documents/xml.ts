import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { Code, js } from '../../syntax/code.ts';

/** n8n merges attributes in among the elements, and calls text beside them `_`. */
const WITHOUT_MARKS = new Code(
  `(_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key === "#text" ? "_" : key.replace(/^@/, ""), part])) : value)`,
);

export default defineConverter({
  kinds: ['xml'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('mode', ['xmlToJson']);
    parameters.choice('options.explicitArray', ['false']);
    parameters.choice('options.mergeAttrs', ['true']);
    parameters.ignore('options.trim');
    return perItem(node, {
      type: 'documents/parse-xml',
      config: (item) => ({ source: item.field(parameters.text('dataPropertyName', 'data')) }),
      gives: (output) => ({ json: js`JSON.parse(JSON.stringify(${output}.value), ${WITHOUT_MARKS})` }),
    });
  },
});
