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
import { connection, graphql } from './connection.ts';
import { listTeams, listUsers, PAGE_INFO, PAGE_SIZE, pageOf } from './lists.ts';

/** Teams name their states freely, so a status is matched by the state's type. */
const STATE_TYPES = {
  any: undefined,
  triage: 'triage',
  backlog: 'backlog',
  todo: 'unstarted',
  in_progress: 'started',
  done: 'completed',
  canceled: 'canceled',
  duplicate: 'duplicate',
};

const query = `query FindIssues($filter: IssueFilter, $first: Int, $after: String) {
  issues(filter: $filter, first: $first, after: $after) {
    nodes { id identifier title url priority state { name } assignee { id } }
    ${PAGE_INFO}
  }
}`;

const issueFields = {
  id: z.string(),
  identifier: maybe(z.string()),
  title: maybe(z.string()),
  url: maybe(z.string()),
  priority: maybe(z.number()),
};
const answer = z.object({
  issues: pageOf(
    z.object({
      ...issueFields,
      state: maybe(z.object({ name: z.string() })),
      assignee: maybe(z.object({ id: z.string() })),
    }),
  ),
});

export const findIssues = defineAction({
  slug: 'find-issues',
  label: 'Find issues',
  description: 'Lists the issues that match every filter given',
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    teamId: field.remoteSelect('Team').optional(),
    assigneeId: field.remoteSelect('Assignee').optional(),
    status: field
      .select('Status', ['any', 'triage', 'backlog', 'todo', 'in_progress', 'done', 'canceled', 'duplicate'])
      .default('any'),
    label: field.text('Label', { example: 'Bug' }).optional(),
    limit: limitField(),
  }),
  output: z.object({
    issues: z.array(z.object({ ...issueFields, state: z.string().nullable(), assigneeId: z.string().nullable() })),
    count: z.number(),
    hasMore: z.boolean(),
  }),
  display: [{ as: 'table', path: 'issues' }],
  options: { teamId: listTeams, assigneeId: listUsers },

  async run({ teamId, assigneeId, status, label, limit }, context) {
    const stateType = STATE_TYPES[status];
    const filter = withoutBlanks({
      team: teamId && { id: { eq: teamId } },
      assignee: assigneeId && { id: { eq: assigneeId } },
      state: stateType && { type: { eq: stateType } },
      labels: label && { name: { eqIgnoreCase: label } },
    });
    const { items, hasMore } = await collectPages(limit, async (after, wanted) => {
      const variables = { filter, first: Math.min(wanted, PAGE_SIZE), after };
      return (await graphql(context, { query, variables }, answer)).issues;
    });
    const issues = items.map(({ state, assignee, ...issue }) => ({
      ...issue,
      state: state?.name ?? null,
      assigneeId: assignee?.id ?? null,
    }));
    return { issues, count: issues.length, hasMore };
  },
});
