import { defineAction, field, z } from '../_sdk/index.ts';
import { complete } from './complete.ts';
import { connection } from './connection.ts';
import { SONAR_MODELS, source } from './question.ts';

const FOCUS_DOMAINS = {
  internet: undefined,
  academic: ['arxiv.org', 'pubmed.ncbi.nlm.nih.gov', 'scholar.google.com', 'researchgate.net'],
  news: ['reuters.com', 'apnews.com', 'bbc.com', 'nytimes.com', 'theguardian.com'],
  youtube: ['youtube.com'],
  reddit: ['reddit.com'],
};

const DEPTHS = {
  brief: 'Report on the topic in two or three paragraphs. Keep to the main findings, and cite your sources.',
  detailed: 'Report on the topic under headings: background, main findings, open questions. Cite your sources.',
  comprehensive:
    'Write a full report on the topic under headings. Cover its history, the evidence, figures, opposing views and ' +
    'recent developments, and end with conclusions. Cite your sources.',
};

const shared = { connection, timeoutMs: 10 * 60_000, display: [{ as: 'table', path: 'sources' }] } as const;
const provenance = { citations: z.array(z.string()).describe('URLs'), sources: z.array(source), model: z.string() };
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

  async run({ query, focus }, context) {
    const { text, ...rest } = await complete(context, { model: 'fast', prompt: query, domains: FOCUS_DOMAINS[focus] });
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
    model: field
      .remoteSelect('Model', { description: 'A preset, from fast to thorough, or vendor/model' })
      .min(1)
      .default('fast'),
    maxTokens: field
      .number('Most tokens', { description: 'An answer that would be longer fails the step', group: 'More' })
      .int()
      .min(16)
      .optional(),
  }),
  output: answerOutput,
  options: { model: async () => [...SONAR_MODELS.keys()].map((model) => ({ value: model, label: model })) },

  async run({ question, ...settings }, context) {
    const { text, ...rest } = await complete(context, { ...settings, prompt: question });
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

  async run({ topic, depth }, context) {
    const { text, ...rest } = await complete(context, { model: 'low', system: DEPTHS[depth], prompt: topic });
    return { report: text, ...rest };
  },
});
