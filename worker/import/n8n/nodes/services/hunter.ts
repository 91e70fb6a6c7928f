import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { js } from '../../syntax/code.ts';
import { callApi } from './api.ts';

export default defineConverter({
  kinds: ['hunter'],
  convert(node) {
    const { parameters } = node;
    const operation = parameters.text('operation', 'domainSearch');
    if (operation !== 'emailVerifier')
      throw new Unconvertible('Of its operations, only verifying an email is converted');
    const advice = 'Give its connection the base URL https://api.hunter.io, the name api_key and a key';
    return callApi(node, 'http-query', advice, {
      config: (item) => ({ url: 'v2/email-verifier', query: { email: item.text(parameters.raw('email')) } }),
      gives: (output) => ({ json: js`${output}.body.data` }),
    });
  },
});
