import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { js } from '../../syntax/code.ts';
import { connectionOf, pairsOf } from './request-parts.ts';

export default defineConverter({
  kinds: ['graphql'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('requestMethod', ['POST']);
    parameters.choice('responseFormat', ['json']);
    if (parameters.text('requestFormat', node.version >= 1.1 ? 'json' : 'graphql') !== 'json')
      node.note('converted', 'The query is now sent inside JSON, which every GraphQL server takes');
    node.note('attention', 'An answer that holds "errors" failed the node in n8n. Here it is passed on');
    return perItem(node, {
      type: 'http/request',
      connection: connectionOf(node),
      config: (item) => ({
        url: item.optional(parameters.raw('endpoint')),
        method: 'POST',
        headers: pairsOf(parameters.rows('headerParametersUi.parameter'), item),
        body: {
          query: item.text(parameters.raw('query')),
          variables: item.parsed(parameters.raw('variables', '')),
          operationName: item.optional(parameters.raw('operationName')),
        },
      }),
      gives: (output) => ({ json: js`${output}.body` }),
    });
  },
});
