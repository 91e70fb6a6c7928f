import { LinearClient } from '@linear/sdk';
import { expect, test } from 'vitest';
import { createStep, inTurn, reply, runAction, TEST_KEY, TEST_URL, testConnection } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { connection } from './connection.ts';
import { createTicket } from './create-ticket.ts';
import { findIssues } from './find-issues.ts';
import { answers, issue, page, ticket } from './testing/answers.ts';

const typed = vendorTypes("import type { LinearDocument as L } from '@linear/sdk';");
const created = { data: typed('Answer<L.Mutation>', { issueCreate: { success: true, issue: ticket } }) };
const refusal = (message, extensions) => ({ errors: [{ message, extensions }] });
const words = (query) => query.replace(/\s+/g, ' ');

test("create-ticket sends every field, with an id of the step's own", async () => {
  const input = {
    title: 'A "quote" }',
    description: 'Since Monday',
    teamId: 'team-1',
    assigneeId: 'user-1',
    priority: 0,
  };
  // The SDK's own queries select other fields, so it is given this one: the address and the key are what is compared.
  const { calls, output } = await runAction(createTicket, input, { answer: created });
  const { query, variables } = calls[0].body;
  const sdk = (origin) =>
    new LinearClient({ apiKey: TEST_KEY, apiUrl: `${origin}/graphql` }).client.rawRequest(query, variables);
  await expectSameAsSdk(createTicket, input, { answer: created, sdk });

  expect(words(query)).toBe(
    'mutation CreateTicket($input: IssueCreateInput!) { issueCreate(input: $input) { success issue { id identifier title url } } }',
  );
  expect(typed('L.MutationIssueCreateArgs', variables)).toEqual({
    input: { ...input, id: expect.stringMatching(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/) },
  });
  expect(output).toEqual(ticket);
  const other = await runAction(createTicket, input, { answer: created, idempotencyKey: 'other-step' });
  expect(other.calls[0].body.variables.input.id).not.toBe(variables.input.id);
});

test.each([
  [{ teamId: 'team-9' }, 'team-9'],
  [{}, 'team-1'],
])('with the connection %j, a ticket goes to %s', async (values, teamId) => {
  const { calls } = await runAction(
    createTicket,
    { title: 'A' },
    { answer: answers['create-ticket'], connection: values },
  );
  expect(calls.at(-1).body.variables.input.teamId).toBe(teamId);
});

test('an attempt whose answer was lost does not make a second ticket', async () => {
  const found = { data: typed('Answer<L.Query>', { issue: ticket }) };
  const step = createStep(createTicket, { answer: inTurn(reply(502), refusal('Entity already exists'), found) });
  const input = { title: 'A', teamId: 'team-1' };
  await expect(step.run(input)).rejects.toMatchObject({ retry: true });
  expect(await step.run(input)).toEqual(ticket);
  const [first, second, lookup] = step.calls.map(({ body }) => body.variables);
  expect([second.input.id, typed('L.QueryIssueArgs', lookup).id]).toEqual([first.input.id, first.input.id]);
});

test('a repeated attempt that is refused for another reason says that reason', async () => {
  const invalid = refusal('Argument Validation Error', { userPresentableMessage: 'teamId must be a UUID' });
  const step = createStep(createTicket, { answer: inTurn(reply(502), invalid, refusal('Entity not found')) });
  await expect(step.run({ title: 'A', teamId: 'x' })).rejects.toMatchObject({ retry: true });
  await expect(step.run({ title: 'A', teamId: 'x' })).rejects.toThrow('Linear refused: teamId must be a UUID');
});

test("find-issues filters by the state's type, and reads pages up to its limit", async () => {
  const pageOf = (count, cursor) => ({
    data: typed('Answer<L.Query>', { issues: page(Array(count).fill(issue), cursor) }),
  });
  const input = { teamId: 'team-1', assigneeId: 'user-1', status: 'in_progress', label: 'Bug', limit: 102 };
  const { calls, output } = await runAction(findIssues, input, { answer: inTurn(pageOf(100, 'a'), pageOf(2, 'b')) });
  const filter = {
    team: { id: { eq: 'team-1' } },
    assignee: { id: { eq: 'user-1' } },
    state: { type: { eq: 'started' } },
    labels: { name: { eqIgnoreCase: 'Bug' } },
  };
  expect(calls.map(({ body }) => typed('L.QueryIssuesArgs', body.variables))).toEqual([
    { filter, first: 100 },
    { filter, first: 2, after: 'a' },
  ]);
  expect(words(calls[0].body.query)).toContain(
    '{ nodes { id identifier title url priority state { name } assignee { id } } pageInfo { hasNextPage endCursor } }',
  );
  expect(output).toMatchObject({ count: 102, hasMore: true });
  expect(output.issues[0]).toEqual({ ...ticket, priority: 2, state: 'In Review', assigneeId: 'user-1' });
});

test.each(['triage', 'duplicate'])('find-issues knows the state type %s', async (status) => {
  const { calls } = await runAction(findIssues, { status }, { answer: { data: { issues: page([issue]) } } });
  expect(calls[0].body.variables.filter).toEqual({ state: { type: { eq: status } } });
});

test.each([400, 200])('RATELIMITED with status %i is waited out until the spent budget resets', async (status) => {
  const reset = Date.now() + 3_600_000;
  const answer = reply(status, refusal('Rate limit exceeded', { code: 'RATELIMITED' }), {
    'x-ratelimit-requests-remaining': '0',
    'x-ratelimit-requests-reset': `${reset}`,
    'x-ratelimit-complexity-remaining': '5000',
    'x-ratelimit-complexity-reset': `${reset + 3_600_000}`,
  });
  const { retryAfterMs } = await runAction(findIssues, {}, { answer }).catch((error) => error);
  expect(retryAfterMs).toBeGreaterThanOrEqual(reset - Date.now());
  expect(retryAfterMs).toBeLessThanOrEqual(3_600_000);
});

test('a base URL may already end in /graphql', async () => {
  const options = { connection: { baseUrl: `${TEST_URL}/graphql` }, answer: { data: { viewer: { id: 'user-1' } } } };
  expect(await testConnection(connection, options)).toMatchObject([{ path: '/graphql' }]);
});
