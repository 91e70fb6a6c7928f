import { maybe, z } from '../_sdk/index.ts';

const account = z.object({ login: z.string() });

export const issueAnswer = z.object({
  id: maybe(z.number()),
  number: z.number(),
  title: maybe(z.string()),
  html_url: maybe(z.string()),
  state: maybe(z.string()),
  body: maybe(z.string()),
  labels: maybe(z.array(z.union([z.string(), z.object({ name: z.string().optional() })]))),
  assignees: maybe(z.array(account)),
  user: maybe(account),
  comments: maybe(z.number()),
  created_at: maybe(z.string()),
  updated_at: maybe(z.string()),
  closed_at: maybe(z.string()),
  pull_request: maybe(z.object({})),
});

export const issueOutput = z.object({
  id: z.number().nullable(),
  number: z.number(),
  title: z.string().nullable(),
  url: z.string().nullable(),
  state: z.string().nullable(),
  body: z.string().nullable(),
  labels: z.array(z.string()),
  assignees: z.array(z.string()),
  author: z.string().nullable(),
  commentsCount: z.number(),
  createdAt: z.string().nullable(),
  updatedAt: z.string().nullable(),
  closedAt: z.string().nullable(),
});

export function toIssue(issue: z.output<typeof issueAnswer>): z.input<typeof issueOutput> {
  return {
    id: issue.id,
    number: issue.number,
    title: issue.title,
    url: issue.html_url,
    state: issue.state,
    body: issue.body,
    labels: (issue.labels ?? []).flatMap((label) => (typeof label === 'string' ? label : (label.name ?? []))),
    assignees: (issue.assignees ?? []).map(({ login }) => login),
    author: issue.user?.login ?? null,
    commentsCount: issue.comments ?? 0,
    createdAt: issue.created_at,
    updatedAt: issue.updated_at,
    closedAt: issue.closed_at,
  };
}
