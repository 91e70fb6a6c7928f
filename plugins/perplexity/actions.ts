import { defineAction, field, z } from '../_sdk/index.ts';
import { complete, provenance } from './complete.ts';
import { connection } from './connection.ts';

const MODELS = ['sonar', 'sonar-pro', 'sonar-reasoning-pro', 'sonar-deep-research'];

const FOCUS_FILTERS = {
  internet: {},
  academic: { search_mode: 'academic' },
  news: { search_domain_filter: ['reuters.com', 'apnews.com', 'bbc.com', 'nytimes.com', 'theguardian.com'] },
  youtube: { search_domain_filter: ['youtube.com'] },
  reddit: { search_domain_filter: ['reddit.com'] },
};

const DEPTHS = {
  brief: 'Report on the topic in two or three paragraphs. Keep to the main findings, and cite your sources.',
  detailed: 'Report on the topic under headings: background, main findings, open questions. Cite your sources.',
  comprehensive:
    'Write a full report on the topic under headings. Cover its history, the evidence, figures, opposing views and ' +
    'recent developments, and end with conclusions. Cite your sources.',
};

const shared = { connection, timeoutMs: 10 * 60_000, display: [{ as: 'table', path: 'sources' }] } as const;
const answerOutput = z.object({ answer: z.string(), ...provenance });

export const search = defineAction({
  slug: 'search',
  label: 'Search with Perplexity',
  description: 'Searches the web and sums up what it finds, with sources',
  ...shared,
  input: z.object({
    query: field.text('Query', { example: 'This week in battery research' }).min(1),
    focus: field.select('Focus', ['internet', 'academic', 'news', 'youtube', 'reddit']).default('internet'),
  }),
  output: answerOutput,

  async run({ query, focus }, { http }) {
    const { text, ...rest } = await complete(http, { model: 'sonar', prompt: query, filters: FOCUS_FILTERS[focus] });
    return { answer: text, ...rest };
  },
});

export const ask = defineAction({
  slug: 'ask',
  label: 'Ask a question',
  description: 'Answers a question from the web, with sources',
  ...shared,
  input: z.object({
    question: field.multiline('Question', { example: 'When does the EU AI Act apply?' }).min(1),
    system: field
      .multiline('Instructions', { description: 'How to answer, such as the tone or the language' })
      .optional(),
    model: field.remoteSelect('Model').min(1).default('sonar'),
  }),
  output: answerOutput,
  options: { model: async () => MODELS.map((model) => ({ value: model, label: model })) },

  async run({ question, system, model }, { http }) {
    const { text, ...rest } = await complete(http, { model, system, prompt: question });
    return { answer: text, ...rest };
  },
});

export const research = defineAction({
  slug: 'research',
  label: 'Research a topic',
  description: 'Writes a report from the web, with sources',
  ...shared,
  input: z.object({
    topic: field.multiline('Topic', { example: 'Heat pumps in old houses' }).min(1),
    depth: field.select('Depth', ['brief', 'detailed', 'comprehensive']).default('detailed'),
  }),
  output: z.object({ report: z.string(), ...provenance }),

  async run({ topic, depth }, { http }) {
    const { text, ...rest } = await complete(http, { model: 'sonar-pro', system: DEPTHS[depth], prompt: topic });
    return { report: text, ...rest };
  },
});
