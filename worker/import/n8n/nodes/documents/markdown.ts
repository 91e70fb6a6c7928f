import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, keysOf, member, typed, withValueAt } from '../../syntax/code.ts';

export default defineConverter({
  kinds: ['markdown'],
  convert(node) {
    const { parameters } = node;
    const toHtml = parameters.choice('mode', ['htmlToMarkdown', 'markdownToHtml']) === 'markdownToHtml';
    const key = keysOf(parameters.text('destinationKey', 'data'));
    const breaks = parameters.flag('options.simpleLineBreaks') || undefined;
    parameters.ignore('options.tables', 'options.strikethrough', 'options.ghCodeBlocks');
    const options = parameters.unread().filter((name) => name.startsWith('options.'));
    if (options.length > 0)
      node.note('attention', `Its text is converted without these options: ${options.join(', ')}`);
    parameters.ignore('options');
    return perItem(node, {
      type: toHtml ? 'documents/markdown-to-html' : 'documents/html-to-markdown',
      config: (item) =>
        toHtml
          ? { source: item.text(parameters.raw('markdown')), allowHtml: true, breaks }
          : { source: item.text(parameters.raw('html')) },
      gives: (output, item) => ({
        json: withValueAt(item.json, key, typed('string', js`${member(output, toHtml ? 'html' : 'markdown')}.trim()`)),
        binary: item.slots.binary,
      }),
    });
  },
});
