import { defineConverter } from '../../steps/converter.ts';
import { callApi, wholeBody } from '../services/api.ts';

export default defineConverter({
  kinds: ['mattermost'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['message']);
    parameters.choice('operation', ['post']);
    if (!parameters.has('channelId'))
      node.note('setup', 'No channel was chosen. Give its id as "channel_id" in the body');
    return callApi(node, 'http-bearer', "Give its connection the server's URL and an access token", {
      config: (item) => ({
        url: 'api/v4/posts',
        method: 'POST',
        body: {
          channel_id: item.text(parameters.raw('channelId')),
          message: item.text(parameters.raw('message')),
          root_id: item.optional(parameters.raw('otherOptions.root_id')),
        },
      }),
      gives: wholeBody,
    });
  },
});
