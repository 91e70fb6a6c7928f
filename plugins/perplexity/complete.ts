import { ActionError, type Http, maybe, z } from '../_sdk/index.ts';

const source = z.object({ url: z.string(), title: maybe(z.string()), date: maybe(z.string()) });

const completion = z.object({
  model: maybe(z.string()),
  choices: z.array(z.object({ message: z.object({ content: maybe(z.string()) }) })),
  citations: maybe(z.array(z.union([z.string(), source.transform(({ url }) => url)]))),
  search_results: maybe(z.array(source)),
});

export const provenance = {
  citations: z.array(z.string()).describe('URLs. [1] in the text is the first'),
  sources: z.array(source),
  model: z.string(),
};

interface Question {
  model: string;
  system?: string;
  prompt: string;
  filters?: object;
}

export async function complete(http: Http, { model, system, prompt, filters }: Question) {
  const messages = [...(system ? [{ role: 'system', content: system }] : []), { role: 'user', content: prompt }];
  const answer = await http.json({ url: 'chat/completions', json: { model, messages, ...filters } }, completion);
  // Reasoning models think aloud before they answer.
  const text = answer.choices[0]?.message.content?.replace(/^\s*<think>.*?<\/think>\s*/s, '');
  if (!text) throw new ActionError('Perplexity gave an empty answer', { retry: true });
  const sources = answer.search_results ?? [];
  const citations = answer.citations?.length ? answer.citations : sources.map(({ url }) => url);
  return { text, citations, sources, model: answer.model ?? model };
}
