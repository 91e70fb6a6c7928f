import { type Http, maybe, z } from '../_sdk/index.ts';
import { type Answer, cutShort, type Question, SONAR_MODELS, source } from './question.ts';

const completion = z.object({
  model: maybe(z.string()),
  choices: z.array(z.object({ message: z.object({ content: maybe(z.string()) }), finish_reason: maybe(z.string()) })),
  citations: maybe(z.array(z.union([z.string(), source.transform(({ url }) => url)]))),
  search_results: maybe(z.array(source)),
});

export async function askSonar(http: Http, { model, system, prompt, maxTokens, domains }: Question): Promise<Answer> {
  const json = {
    model: SONAR_MODELS.get(model) ?? model,
    messages: [...(system ? [{ role: 'system', content: system }] : []), { role: 'user', content: prompt }],
    max_tokens: maxTokens,
    search_domain_filter: domains,
  };
  const answer = await http.json({ url: 'chat/completions', json }, completion);
  if (answer.choices[0]?.finish_reason === 'length') throw cutShort();
  const results = answer.search_results ?? [];
  const cited = (answer.citations ?? []).map(
    (url) => results.find((result) => result.url === url) ?? { url, title: null, date: null },
  );
  return {
    // Reasoning models think aloud before they answer.
    text: answer.choices[0]?.message.content?.replace(/^\s*<think>.*?<\/think>\s*/s, '') ?? '',
    sources: cited.length > 0 ? cited : results,
    model: answer.model,
  };
}
