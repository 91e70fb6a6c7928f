import { defineConverter } from '../../steps/converter.ts';
import { callApi, renamed, wholeBody } from './api.ts';

const OPTIONS = { gl: 'gl', hl: 'hl', google_domain: 'google_domain', start: 'start', num: 'num', device: 'device' };

export default defineConverter({
  kinds: ['n8n-nodes-serpapi.serpApi'],
  convert(node) {
    const { parameters } = node;
    const engine = parameters.choice('operation', [
      'google',
      'google_news',
      'google_images',
      'google_shopping',
      'google_ai_mode',
    ]);
    return callApi(
      node,
      'http-query',
      'Give its connection the base URL https://serpapi.com, the name api_key and a key',
      {
        config: (item) => ({
          url: 'search.json',
          query: {
            engine,
            ...renamed(parameters, item, { q: 'q', location: 'location' }),
            ...renamed(parameters.within('additionalFields'), item, OPTIONS),
          },
        }),
        gives: wholeBody,
      },
    );
  },
});
