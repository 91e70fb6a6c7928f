import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { js } from '../../syntax/code.ts';
import { type ApiCall, address, callApi, MOST_PAGES, renamed, wholeBody } from './api.ts';

const POST_FIELDS = {
  authorId: 'author',
  content: 'content',
  slug: 'slug',
  password: 'password',
  status: 'status',
  commentStatus: 'comment_status',
  pingStatus: 'ping_status',
  format: 'format',
  sticky: 'sticky',
  categories: 'categories',
  tags: 'tags',
};
const POSTS = 'wp-json/wp/v2/posts';

function callOf({ parameters }: NodeContext): ApiCall {
  const post = (item: Item) => address`wp-json/wp/v2/posts/${item.optional(parameters.raw('postId'))}`;
  switch (parameters.choice('operation', ['create', 'update', 'get', 'getAll'])) {
    case 'create':
      return {
        config: (item) => ({
          url: POSTS,
          method: 'POST',
          body: {
            title: item.text(parameters.raw('title')),
            ...renamed(parameters.within('additionalFields'), item, POST_FIELDS),
          },
        }),
        gives: wholeBody,
      };
    case 'update':
      return {
        config: (item) => ({
          url: post(item),
          method: 'POST',
          body: renamed(parameters.within('updateFields'), item, { title: 'title', ...POST_FIELDS }),
        }),
        gives: wholeBody,
      };
    case 'get':
      return { config: (item) => ({ url: post(item) }), gives: wholeBody };
    case 'getAll':
      if (!parameters.flag('returnAll')) throw new Unconvertible('Of its lists, only that of all posts is converted');
      return {
        config: () => ({ url: POSTS, query: { per_page: 100 }, paging: { by: 'link', max: MOST_PAGES } }),
        gives: (output) => ({ list: js`${output}.items` }),
      };
  }
}

export default defineConverter({
  kinds: ['wordpress'],
  convert(node) {
    node.parameters.choice('resource', ['post']);
    const advice = "Give its connection the site's URL, a user's name and an application password";
    return callApi(node, 'http-basic', advice, callOf(node));
  },
});
