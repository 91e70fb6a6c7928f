import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { js } from '../../syntax/code.ts';
import { address, callApi, MOST_PAGES, renamed, wholeBody } from './api.ts';

const FILTERS = {
  after: 'after',
  before: 'before',
  status: 'status',
  search: 'search',
  order: 'order',
  orderBy: 'orderby',
};

export default defineConverter({
  kinds: ['wooCommerce'],
  convert(node) {
    const { parameters } = node;
    const resource = parameters.choice('resource', ['product', 'order', 'customer']);
    const operation = parameters.text('operation', 'create');
    const advice = "Give its connection the shop's URL, the consumer key as the user and its secret as the password";
    if (operation === 'get')
      return callApi(node, 'http-basic', advice, {
        config: (item) => ({
          url: address`wp-json/wc/v3/${resource}s/${item.optional(parameters.raw(`${resource}Id`))}`,
        }),
        gives: wholeBody,
      });
    if (operation !== 'getAll' || !parameters.flag('returnAll'))
      throw new Unconvertible('Of its operations, only reading one entry or all of them is converted');
    parameters.ignore('limit');
    return callApi(node, 'http-basic', advice, {
      config: (item) => ({
        url: `wp-json/wc/v3/${resource}s`,
        query: { per_page: 100, ...renamed(parameters.within('options'), item, FILTERS) },
        paging: { by: 'link', max: MOST_PAGES },
      }),
      gives: (output) => ({ list: js`${output}.items` }),
    });
  },
});
