import { textOf } from '../../expressions/template.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { prepare } from '../../steps/per-item.ts';
import { js } from '../../syntax/code.ts';
import { filterList } from '../logic/partition.ts';
import { modelOf, paragraphs } from './models.ts';

const OTHER = 'None of these';

// The class is asked for as a field and filtered on, since a list cannot leave by the ports of Classify.
export default defineConverter({
  kinds: ['lc.textClassifier'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('options.multiClass', ['false']);
    parameters.ignore('options.enableAutoFixing', 'options.batching');
    const hasOther = parameters.choice('options.fallback', ['discard', 'other']) === 'other';
    const rows = parameters.rows('categories.categories');
    const names = rows.map((row) => row.text('category'));
    const model = modelOf(node);
    const classified = prepare(node, 'class', {
      type: 'ai/extract',
      connection: model.connection,
      retriesItself: true,
      config: (item) => ({
        ...model.config(item),
        text: item.text(parameters.raw('inputText')) || undefined,
        instructions: paragraphs([
          item.text(parameters.raw('options.systemPromptTemplate')),
          'Say which of these categories the text belongs to.',
          ...rows.map((row, index) => textOf([`${names[index]}: `, item.text(row.raw('description'))])),
        ]),
        schema: {
          type: 'object',
          properties: { category: { type: 'string', enum: [...names, OTHER] } },
          required: ['category'],
        },
      }),
    });
    return [...names, ...(hasOther ? [OTHER] : [])].map((name, index) => {
      const step = {
        id: index === 0 ? node.id : node.idFor(name),
        label: `${node.source.name}: ${name}`,
        keepsRest: false,
      };
      const test = (item: Item) => ({
        left: js`${item.result('class')}.object.category`,
        operator: 'equals',
        right: name,
      });
      return filterList(node, classified, test, step)[0];
    });
  },
});
