import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, lacking } from '../../syntax/code.ts';
import { paragraphs } from './models.ts';

export default defineConverter({
  kinds: ['perplexity'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['chat']);
    parameters.choice('operation', ['complete']);
    const messages = Map.groupBy(parameters.rows('messages.message'), (row) => row.choice('role', ['user', 'system']));
    const textsOf = (role: 'user' | 'system', item: Item) =>
      paragraphs(messages.get(role)?.map((row) => item.text(row.raw('content'))) ?? []);
    const isSimple = parameters.flag('simplify');
    return perItem(node, {
      type: 'perplexity/ask',
      connection: node.connection(['perplexity']),
      config: (item) => ({
        question: textsOf('user', item),
        system: textsOf('system', item),
        model: item.value(parameters.raw('model', 'sonar')),
        maxTokens: item.optional(parameters.raw('options.maxTokens')),
      }),
      gives(output) {
        const [content, citations] = [js`${output}.answer`, js`${output}.citations`];
        const common = { citations, ...lacking('id', 'created') };
        if (isSimple) return { json: { ...common, message: content } };
        const choices = [{ index: 0, message: { role: 'assistant', content } }];
        return {
          json: {
            ...common,
            model: js`${output}.model`,
            search_results: js`${output}.sources`,
            choices,
            ...lacking('usage'),
          },
        };
      },
    });
  },
});
