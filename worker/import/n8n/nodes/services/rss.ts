import { firstOnly } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Code, type Fields, js } from '../../syntax/code.ts';

/** A feed's entry under the names that n8n gives its parts. */
export function entryOf(entry: Code): Fields {
  const date = js`${entry}.publishedAt`;
  return {
    title: js`${entry}.title`,
    link: js`${entry}.link`,
    guid: js`${entry}.id`,
    id: js`${entry}.id`,
    isoDate: date,
    pubDate: js`${date} && new Date(${date}).toUTCString()`,
    creator: js`${entry}.author`,
    author: js`${entry}.author`,
    content: js`${entry}.summary ?? ${entry}.content`,
    contentSnippet: js`(${entry}.summary ?? ${entry}.text)?.replace(/<[^>]*>/g, "").trim()`,
    'content:encoded': js`${entry}.content`,
    'content:encodedSnippet': js`${entry}.text`,
    summary: js`${entry}.summary`,
    categories: js`${entry}.categories`,
    enclosure: js`${entry}.enclosure`,
  };
}

export default defineConverter({
  kinds: ['rssFeedRead'],
  convert(node) {
    const { parameters } = node;
    if (parameters.flag('options.ignoreSSL'))
      node.note('attention', "It accepted any certificate. Here the site's has to be valid");
    const action: Action = {
      type: 'rss/read',
      config: (item) => ({ url: item.optional(parameters.raw('url')) }),
      gives: (output) => ({ list: js`${output}.items`, each: (entry) => ({ json: entryOf(entry) }) }),
    };
    // Version 1 read once, however many items came in.
    return perItem(node, action, node.version >= 1.1 ? node.input : firstOnly(node));
  },
});
