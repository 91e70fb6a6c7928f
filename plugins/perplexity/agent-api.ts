import { ActionError, type Http, maybe, withoutBlanks, z } from '../_sdk/index.ts';
import { type Answer, cutShort, type Question, SONAR_MODELS, source } from './question.ts';

const PRESETS = new Map([...SONAR_MODELS].map(([preset, model]) => [model, preset])).set('sonar-reasoning', 'medium');

/** Anthropic's models are refused without a limit. */
const ANTHROPIC_TOKENS = 8192;

const response = z.object({
  status: maybe(z.string()),
  model: maybe(z.string()),
  error: maybe(z.object({ message: z.string() })),
  // Told apart by `type` later, since each tool adds items of a shape of its own.
  output: z.array(z.looseObject({ type: z.string() })),
});
const message = z.object({ type: z.literal('message'), content: z.array(z.object({ text: z.string().optional() })) });
const searchResults = z.object({ type: z.literal('search_results'), results: z.array(source) });

export async function askAgent(http: Http, { model, system, prompt, maxTokens, domains }: Question): Promise<Answer> {
  const isPreset = !model.includes('/');
  const search = { type: 'web_search', filters: domains && { search_domain_filter: domains } };
  const json = withoutBlanks({
    ...(isPreset ? { preset: PRESETS.get(model) ?? model } : { model }),
    // Beside a preset, `instructions` would replace its own, which say how to search and cite.
    instructions: isPreset ? undefined : system,
    input: isPreset && system ? `${system}\n\n${prompt}` : prompt,
    max_output_tokens: maxTokens ?? (model.startsWith('anthropic/') ? ANTHROPIC_TOKENS : undefined),
    // A preset brings its own search.
    tools: isPreset && !domains ? undefined : [search],
  });
  const { status, output, error, model: used } = await http.json({ url: 'v1/responses', json }, response);
  if (error) throw new ActionError(`Perplexity failed: ${error.message}`);
  if (status === 'incomplete') throw cutShort();
  if (status && status !== 'completed')
    throw new ActionError(`Perplexity gave no finished answer. Its status is ${status}`);
  const parts = output.flatMap((item) => message.safeParse(item).data?.content ?? []);
  return {
    text: parts.map(({ text }) => text ?? '').join(''),
    sources: output.flatMap((item) => searchResults.safeParse(item).data?.results ?? []),
    model: used,
  };
}
