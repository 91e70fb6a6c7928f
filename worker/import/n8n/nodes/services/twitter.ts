import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { js } from '../../syntax/code.ts';
import { callApi } from './api.ts';

export default defineConverter({
  kinds: ['twitter'],
  convert(node) {
    const { parameters } = node;
    if (node.version < 2) throw new Unconvertible('Version 1 of X signs with OAuth 1, which no connection here does');
    parameters.choice('resource', ['tweet']);
    parameters.choice('operation', ['create']);
    const advice =
      'Give its connection the base URL https://api.x.com and the scopes tweet.read, tweet.write, users.read and offline.access';
    return callApi(node, 'oauth2', advice, {
      config: (item) => ({ url: '2/tweets', method: 'POST', body: { text: item.text(parameters.raw('text')) } }),
      gives: (output) => ({ json: js`${output}.body.data` }),
    });
  },
});
