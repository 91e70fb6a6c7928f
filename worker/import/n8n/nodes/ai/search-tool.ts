import type { Stream } from '../../items/stream.ts';
import type { Attached, NodeContext } from '../../steps/context.ts';
import { type Code, js, type Value } from '../../syntax/code.ts';
import { apiConnection, renamed } from '../services/api.ts';
import type { Declare } from './http-tool.ts';

const OPTIONS = { gl: 'gl', hl: 'hl', device: 'device', google_domain: 'google_domain', no_cache: 'no_cache' };

/** The SerpApi tool, as the config and the connection of a request. */
export function searchToolOf(node: NodeContext, { source, parameters }: Attached, start: Stream, declare: Declare) {
  const advice = 'Give its connection the base URL https://serpapi.com, the name api_key and a key';
  node.note(
    'attention',
    `"${source.name}" gives the model the answer box and the results with their links, where n8n gave a digest`,
  );
  const query = {
    q: declare('input', 'What to search for'),
    ...renamed(parameters.within('options'), node.item(start), OPTIONS),
  };
  return { config: { url: 'search.json', query }, connection: apiConnection(node, 'http-query', advice, source) };
}

export const searchResultsIn = (output: Code): Value => ({
  answer: js`${output}.body.answer_box`,
  about: js`${output}.body.knowledge_graph?.description`,
  results: js`${output}.body.organic_results?.map(({ title, link, snippet }) => ({ title, link, snippet }))`,
});
