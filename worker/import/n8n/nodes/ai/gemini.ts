import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { lacking, type Value } from '../../syntax/code.ts';
import { analyseFile, callModel, messagesIn } from './messages.ts';
import { paragraphs } from './models.ts';

export default defineConverter({
  kinds: ['lc.googleGemini'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('simplify', ['true']);
    const gives = (text: Value) => ({ content: { parts: [{ text }], role: 'model' }, ...lacking('finishReason') });
    const resource = parameters.choice('resource', ['text', 'image', 'document', 'audio', 'video']);
    if (resource !== 'text') {
      if (parameters.text('operation', resource === 'document' ? 'analyze' : '') !== 'analyze')
        throw new Unconvertible('Of its work with files, only analysing one has a counterpart here');
      return analyseFile(node, `${resource}Urls`, { type: 'gemini', gives });
    }
    const { prompt, instructions } = messagesIn(node, 'messages.values');
    // It never parsed its JSON, so that stays text.
    const inJson = parameters.flag('jsonOutput') ? 'Answer with JSON and nothing else, in no code fence.' : '';
    const all = (item: Item) =>
      paragraphs([item.text(parameters.raw('options.systemMessage')), instructions(item), inJson]);
    return callModel(node, { type: 'gemini', prompt, instructions: all, gives });
  },
});
