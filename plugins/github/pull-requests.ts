import {
  collectPages,
  defineAction,
  field,
  limitField,
  maybe,
  PAGING_TIMEOUT_MS,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { pageReader } from './pages.ts';
import { repositoryFields, repositoryOptions, repositoryPath } from './repository.ts';

const branch = z.object({ ref: z.string() });

const pullAnswer = z.object({
  number: z.number(),
  title: z.string(),
  html_url: z.string(),
  state: z.string(),
  body: maybe(z.string()),
  draft: z.boolean().default(false),
  user: maybe(z.object({ login: z.string() })),
  head: branch,
  base: branch,
  created_at: z.string(),
  merged_at: maybe(z.string()),
});

const pullOutput = z.object({
  number: z.number(),
  title: z.string(),
  url: z.string(),
  state: z.string(),
  body: z.string().nullable(),
  draft: z.boolean(),
  author: z.string().nullable(),
  head: z.string(),
  base: z.string(),
  createdAt: z.string(),
  mergedAt: z.string().nullable(),
});

function toPull({ html_url, user, head, base, created_at, merged_at, ...pull }: z.output<typeof pullAnswer>) {
  return {
    ...pull,
    url: html_url,
    author: user?.login ?? null,
    head: head.ref,
    base: base.ref,
    createdAt: created_at,
    mergedAt: merged_at,
  };
}

export const listPullRequests = defineAction({
  slug: 'list-pull-requests',
  label: 'List pull requests',
  description: "Lists a repository's pull requests, newest first",
  connection,
  options: repositoryOptions,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    ...repositoryFields,
    state: field.select('State', ['open', 'closed', 'all']).default('open'),
    limit: limitField(),
  }),
  output: z.object({ pullRequests: z.array(pullOutput), count: z.number(), hasMore: z.boolean() }),
  display: [{ as: 'table', path: 'pullRequests' }],
  async run(input, { http }) {
    const readPage = pageReader(http, `${repositoryPath(input)}/pulls`, { state: input.state }, z.array(pullAnswer));
    const { items, hasMore } = await collectPages(input.limit, readPage);
    return { pullRequests: items.map(toPull), count: items.length, hasMore };
  },
});

export const createPullRequest = defineAction({
  slug: 'create-pull-request',
  label: 'Create pull request',
  description: 'Proposes to merge one branch into another',
  connection,
  options: repositoryOptions,
  input: z.object({
    ...repositoryFields,
    title: field.text('Title', { example: 'Update the notes' }).min(1),
    head: field.text('From branch', { example: 'notes' }).min(1),
    base: field.text('Into branch', { example: 'main' }).min(1),
    body: field.multiline('Body', { description: 'Markdown' }).optional(),
    draft: field.boolean('As a draft').optional(),
  }),
  output: pullOutput,
  display: [{ as: 'link', path: 'url' }],
  async run({ owner, repo, ...pull }, { http }) {
    return toPull(
      await http.json({ url: `${repositoryPath({ owner, repo })}/pulls`, json: withoutBlanks(pull) }, pullAnswer),
    );
  },
});
