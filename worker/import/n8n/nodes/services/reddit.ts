import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Fields, js, type Value } from '../../syntax/code.ts';
import { address, callApi, limitOf } from './api.ts';

function requestOf(parameters: Parameters, item: Item): { url: Value; query: Fields } {
  const subreddit = item.optional(parameters.raw('subreddit'));
  if (parameters.text('operation') === 'getAll') {
    const category = parameters.text('filters.category');
    return { url: category ? address`r/${subreddit}/${category}.json` : address`r/${subreddit}.json`, query: {} };
  }
  const isEverywhere = parameters.choice('location', ['subreddit', 'allReddit']) === 'allReddit';
  return {
    url: isEverywhere ? 'search.json' : address`r/${subreddit}/search.json`,
    query: {
      q: item.text(parameters.raw('keyword')),
      restrict_sr: !isEverywhere,
      sort: item.optional(parameters.raw('additionalFields.sort')),
    },
  };
}

export default defineConverter({
  kinds: ['reddit'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['post']);
    const limit = limitOf(parameters, false, 100, 100);
    if (!['getAll', 'search'].includes(parameters.text('operation', 'create')) || limit === undefined)
      throw new Unconvertible('Of its work, only listing or searching one page of posts is converted');
    return callApi(node, 'oauth2', 'Give its connection the base URL https://oauth.reddit.com and the scope read', {
      config(item) {
        const { url, query } = requestOf(parameters, item);
        return { url, query: { ...query, limit } };
      },
      // Pinned posts come on top of the limit.
      gives: (output) => ({ list: js`${output}.body.data.children.slice(0, ${limit}).map((post) => post.data)` }),
    });
  },
});
