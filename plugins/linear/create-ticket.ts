import {
  ActionError,
  type ConnectionContext,
  defineAction,
  field,
  maybe,
  type Service,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { connection, graphql } from './connection.ts';
import { listTeams, listUsers } from './lists.ts';

const TICKET = 'id identifier title url';
const CREATE = `mutation CreateTicket($input: IssueCreateInput!) { issueCreate(input: $input) { success issue { ${TICKET} } } }`;
const FIND = `query Ticket($id: String!) { issue(id: $id) { ${TICKET} } }`;

const ticket = z.object({
  id: z.string(),
  identifier: maybe(z.string()),
  title: maybe(z.string()),
  url: maybe(z.string()),
});

/** Linear takes no idempotency key, but lets its caller choose an issue's id, in the form of a version 4 UUID. */
async function issueIdFor(idempotencyKey: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(idempotencyKey));
  const hex = Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(12, 15)}-8${hex.slice(15, 18)}-${hex.slice(18, 30)}`;
}

async function firstTeamId(context: ConnectionContext<Service>): Promise<string> {
  const [team] = await listTeams(context);
  if (!team) throw new ActionError('This Linear key can see no team to create the ticket in');
  return team.value;
}

/** Called with the refusal of a repeated attempt, whose cause may be that an earlier attempt got through. */
async function findCreated(context: ConnectionContext<Service>, id: string, refusal: ActionError) {
  try {
    return (await graphql(context, { query: FIND, variables: { id } }, z.object({ issue: ticket }))).issue;
  } catch (error) {
    throw error instanceof ActionError && !error.retry ? refusal : error;
  }
}

export const createTicket = defineAction({
  slug: 'create-ticket',
  label: 'Create ticket',
  description: 'Creates an issue in a team',
  connection,
  input: z.object({
    title: field.text('Title', { example: 'Checkout fails on Safari' }).min(1),
    description: field.multiline('Description', { description: 'Markdown' }).optional(),
    teamId: field
      .remoteSelect('Team', { description: "By default the connection's team, or else the first" })
      .optional(),
    assigneeId: field.remoteSelect('Assignee').optional(),
    priority: field
      .number('Priority', { description: '0 none, 1 urgent, 2 high, 3 medium, 4 low' })
      .int()
      .min(0)
      .max(4)
      .optional(),
  }),
  output: ticket,
  display: [{ as: 'link', path: 'url' }],
  options: { teamId: listTeams, assigneeId: listUsers },

  async run(fields, context) {
    const id = await issueIdFor(context.idempotencyKey);
    const teamId = fields.teamId || context.connection.teamId || (await firstTeamId(context));
    try {
      const { issueCreate } = await graphql(
        context,
        { query: CREATE, variables: { input: withoutBlanks({ ...fields, id, teamId }) } },
        z.object({ issueCreate: z.object({ issue: ticket.nullish() }) }),
      );
      if (!issueCreate.issue) throw new ActionError('Linear did not create the ticket, and gave no reason');
      return issueCreate.issue;
    } catch (error) {
      if (context.attempt > 1 && error instanceof ActionError && !error.retry) return findCreated(context, id, error);
      throw error;
    }
  },
});
