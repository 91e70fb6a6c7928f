import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { ask, promptOf } from './ask.ts';
import { modelOf, paragraphs } from './models.ts';
import { parserOf } from './schemas.ts';

export default defineConverter({
  kinds: ['lc.chainLlm'],
  convert(node) {
    const { parameters } = node;
    parameters.ignore('hasOutputParser', 'needsFallback', 'batching');
    const messages = Map.groupBy(parameters.rows('messages.messageValues'), (row) => {
      const role = row.choice('type', ['SystemMessagePromptTemplate', 'HumanMessagePromptTemplate']);
      return role === 'SystemMessagePromptTemplate' ? 'system' : row.choice('messageType', ['text', 'imageBinary']);
    });
    const texts = (kind: 'system' | 'text', item: Item) =>
      messages.get(kind)?.map((row) => item.text(row.raw('message'))) ?? [];
    const prompt = promptOf(node, node.version < 1.4);
    const answer = parserOf(node);
    return ask(node, {
      model: modelOf(node),
      answer,
      prompt: (item) => paragraphs([...texts('text', item), prompt(item)]),
      instructions: (item) => paragraphs(texts('system', item)),
      files: (item) => messages.get('imageBinary')?.map((row) => item.file(row.raw('binaryImageDataKey'))),
      gives: (result) => (answer ? { output: result } : { text: result }),
    });
  },
});
