import {
  ActionError,
  collectPages,
  defineAction,
  field,
  limitField,
  PAGING_TIMEOUT_MS,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { issueAnswer, issueOutput, toIssue } from './issue.ts';
import { pageReader } from './pages.ts';
import { issuesPath, repositoryFields, repositoryOptions } from './repository.ts';

const issueNumber = field.number('Issue number', { example: 42 }).int().min(1);
const body = field.multiline('Body', { description: 'Markdown' }).optional();
const aboutOneIssue = {
  connection,
  options: repositoryOptions,
  output: issueOutput,
  display: [{ as: 'link', path: 'url' }],
} as const;

export const createIssue = defineAction({
  slug: 'create-issue',
  label: 'Create issue',
  description: 'Opens an issue in a repository',
  ...aboutOneIssue,
  input: z.object({
    ...repositoryFields,
    title: field.text('Title', { example: 'Checkout fails on Safari' }).min(1),
    body,
    labels: field.list('Labels').optional(),
    assignees: field.list('Assignees', { description: 'User names' }).optional(),
  }),

  async run({ owner, repo, ...issue }, { http }) {
    return toIssue(await http.json({ url: issuesPath({ owner, repo }), json: withoutBlanks(issue) }, issueAnswer));
  },
});

export const getIssue = defineAction({
  slug: 'get-issue',
  label: 'Get issue',
  description: 'Reads one issue',
  ...aboutOneIssue,
  input: z.object({ ...repositoryFields, issueNumber }),

  async run(input, { http }) {
    return toIssue(await http.json({ url: `${issuesPath(input)}/${input.issueNumber}` }, issueAnswer));
  },
});

export const updateIssue = defineAction({
  slug: 'update-issue',
  label: 'Update issue',
  description: 'Changes, closes or reopens an issue. Unset fields stay as they are',
  ...aboutOneIssue,
  input: z.object({
    ...repositoryFields,
    issueNumber,
    title: field.text('Title', { example: 'Checkout fails on iOS' }).optional(),
    body,
    state: field.select('State', ['open', 'closed']).optional(),
    labels: field.list('Labels', { description: 'Replaces the labels. An empty list removes them' }).optional(),
    assignees: field
      .list('Assignees', { description: 'Replaces the assignees. An empty list removes them' })
      .optional(),
  }),

  async run({ owner, repo, issueNumber, ...changes }, { http }) {
    const json = withoutBlanks(changes);
    if (Object.keys(json).length === 0)
      throw new ActionError('There is nothing to change. Set a title, a body, a state, labels or assignees');
    const url = `${issuesPath({ owner, repo })}/${issueNumber}`;
    return toIssue(await http.json({ url, method: 'PATCH', json }, issueAnswer));
  },
});

// GitHub lists pull requests among issues.
const issuePage = z.array(issueAnswer).transform((issues) => issues.filter((issue) => !issue.pull_request));

export const listIssues = defineAction({
  slug: 'list-issues',
  label: 'List issues',
  description: "Lists a repository's issues, newest first, without pull requests",
  connection,
  options: repositoryOptions,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    ...repositoryFields,
    state: field.select('State', ['open', 'closed', 'all']).default('open'),
    labels: field.list('Labels', { description: 'Issues that have all of these' }).optional(),
    assignee: field.text('Assignee', { description: 'A user name, "none", or "*" for anyone' }).optional(),
    limit: limitField(),
  }),
  output: z.object({ issues: z.array(issueOutput), count: z.number(), hasMore: z.boolean() }),
  display: [{ as: 'table', path: 'issues' }],

  async run(input, { http }) {
    const query = withoutBlanks({ state: input.state, labels: input.labels?.join(','), assignee: input.assignee });
    const { items, hasMore } = await collectPages(input.limit, pageReader(http, issuesPath(input), query, issuePage));
    return { issues: items.map(toIssue), count: items.length, hasMore };
  },
});
