export const ticket = { id: 'issue-1', identifier: 'ENG-7', title: 'Broken', url: 'https://linear.test/ENG-7' };
export const issue = { ...ticket, priority: 2, state: { name: 'In Review' }, assignee: { id: 'user-1' } };

export const page = (nodes, endCursor = null) => ({ nodes, pageInfo: { hasNextPage: endCursor !== null, endCursor } });

export const answers = {
  'create-ticket': ({ body }) => ({
    data: body.query.includes('teams(')
      ? { teams: page([{ id: 'team-1', name: 'Engineering' }]) }
      : { issueCreate: { success: true, issue: ticket } },
  }),
  'find-issues': { data: { issues: page([issue]) } },
};
