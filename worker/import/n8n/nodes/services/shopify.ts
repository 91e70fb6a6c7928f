import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { js } from '../../syntax/code.ts';
import { callApi, limitOf, MOST_PAGES } from './api.ts';

export default defineConverter({
  kinds: ['shopify'],
  convert(node) {
    const { parameters } = node;
    const entries = `${parameters.choice('resource', ['order', 'product'])}s`;
    if (parameters.text('operation', 'create') !== 'getAll')
      throw new Unconvertible('Of its operations, only listing is converted');
    parameters.ignore('authentication');
    const limit = limitOf(parameters, false, 50, 250);
    const advice =
      'Give its connection the base URL https://SHOP.myshopify.com/admin/api/2025-07, the header X-Shopify-Access-Token and a token';
    return callApi(node, 'http-header', advice, {
      config: () => ({
        url: `${entries}.json`,
        query: { limit: limit ?? 250 },
        paging: limit === undefined ? { by: 'link', items: entries, max: MOST_PAGES } : undefined,
      }),
      gives: (output) => ({ list: limit === undefined ? js`${output}.items` : js`${output}.body[${entries}]` }),
    });
  },
});
