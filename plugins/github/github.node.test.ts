import { expect, test } from 'vitest';
import { createStep, inTurn, reply, runAction, TEST_KEY, TEST_URL } from '../_sdk/testing/kit.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { createIssue, getIssue, listIssues, updateIssue } from './actions.ts';
import { answers, issue } from './testing/answers.ts';

const typed = vendorTypes(`import type { components, paths } from '@octokit/openapi-types';
  type Issues = paths['/repos/{owner}/{repo}/issues'];
  type Issue = paths['/repos/{owner}/{repo}/issues/{issue_number}'];
  type Body<T extends { requestBody?: { content: { 'application/json': unknown } } }> =
    NonNullable<T['requestBody']>['content']['application/json'];`);
const answer = typed("Answer<Issue['get']['responses'][200]['content']['application/json']>", issue);
const repository = { owner: 'acme', repo: 'web' };

test('create-issue', async () => {
  const fields = { title: 'Broken', body: 'Since Monday', labels: 'bug, urgent', assignees: ['jo'] };
  const { calls } = await runAction(createIssue, { ...repository, ...fields }, { answer });
  expect(calls).toMatchObject([{ method: 'POST', path: '/repos/acme/web/issues' }]);
  expect(calls[0].body).toEqual(typed("Body<Issues['post']>", { ...fields, labels: ['bug', 'urgent'] }));
  expect(calls[0].headers).toEqual({
    accept: 'application/vnd.github+json',
    authorization: `Bearer ${TEST_KEY}`,
    'content-type': 'application/json',
    'user-agent': 'Runnel',
    'x-github-api-version': '2022-11-28',
  });
});

test('get-issue', async () => {
  const { calls, output } = await runAction(getIssue, { ...repository, issueNumber: 7 }, { answer });
  expect(calls).toMatchObject([{ method: 'GET', path: '/repos/acme/web/issues/7', body: undefined }]);
  expect(output).toEqual({
    id: 901,
    number: 7,
    title: 'Broken',
    url: issue.html_url,
    state: 'open',
    body: null,
    labels: ['bug', 'urgent'],
    assignees: ['jo'],
    author: 'sam',
    commentsCount: 2,
    createdAt: issue.created_at,
    updatedAt: issue.updated_at,
    closedAt: null,
  });
});

test('update-issue sends only what is set, and an empty list clears', async () => {
  const input = { ...repository, issueNumber: 7, title: '', state: 'closed', labels: [] };
  const { calls } = await runAction(updateIssue, input, { answer });
  expect(calls).toMatchObject([{ method: 'PATCH', path: '/repos/acme/web/issues/7' }]);
  expect(calls[0].body).toEqual(typed("Body<Issue['patch']>", { state: 'closed', labels: [] }));
  await expect(runAction(updateIssue, { ...repository, issueNumber: 7 })).rejects.toThrow(/nothing to change/);
});

test('list-issues follows links on its own origin, and leaves out pull requests', async () => {
  const pull = typed("Answer<components['schemas']['issue']>", { number: 8, pull_request: { url: 'x' } });
  const link =
    '<https://api.github.com/repositories/1/issues?page=2&after=Y3>; rel="next", <https://x.test>; rel="last"';
  const input = { ...repository, state: 'all', labels: ['bug', 'good first'], assignee: 'jo' };
  const { calls, output } = await runAction(listIssues, input, {
    answer: inTurn(reply(200, [issue, pull], { link }), [{ number: 6 }]),
  });
  const query = typed("Issues['get']['parameters']['query']", {
    state: 'all',
    labels: 'bug,good first',
    assignee: 'jo',
    per_page: 100,
  });
  expect(calls.map((call) => [call.origin + call.path, call.query])).toEqual([
    [`${TEST_URL}/repos/acme/web/issues`, { ...query, per_page: '100' }],
    [`${TEST_URL}/repos/acme/web/issues`, { ...query, per_page: '100', page: '2', after: 'Y3' }],
  ]);
  expect(output).toMatchObject({ issues: [{ number: 7 }, { number: 6 }], count: 2, hasMore: false });
});

test('a name cannot reach another path', async () => {
  const { calls } = await runAction(listIssues, { owner: 'a/../b', repo: 'c?d#e' }, { answer: answers['list-issues'] });
  expect(calls[0].path).toBe('/repos/a%2F..%2Fb/c%3Fd%23e/issues');
  await expect(runAction(listIssues, { owner: 'acme', repo: '..' })).rejects.toThrow(/"\.\." cannot be used/);
});

const failureOf = (refusal) =>
  runAction(getIssue, { ...repository, issueNumber: 7 }, { answer: refusal }).catch((error) => error);

test('a spent rate limit is waited out until it resets', async () => {
  const reset = Math.floor(Date.now() / 1000) + 3600;
  const { retryAfterMs } = await failureOf(
    reply(403, {}, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': `${reset}` }),
  );
  expect(retryAfterMs).toBeGreaterThanOrEqual(reset * 1000 - Date.now());
  expect(retryAfterMs).toBeLessThanOrEqual(3_600_000);
});

test.each([
  [reply(403, {}, { 'retry-after': '5' }), { retryAfterMs: 5000 }],
  [reply(403, { message: 'You have exceeded a secondary rate limit' }), { retryAfterMs: 60_000 }],
  [
    reply(403, { message: 'Not accessible' }, { 'x-ratelimit-remaining': '9', 'x-ratelimit-reset': '1' }),
    { retry: false },
  ],
  [
    reply(422, { message: 'Validation Failed', errors: [{ field: 'assignees', code: 'invalid' }] }),
    { message: 'service.test answered 422: Validation Failed: assignees invalid' },
  ],
])('other refusals are told apart (%#)', async (refusal, failure) => {
  expect(await failureOf(refusal)).toMatchObject(failure);
});

test("the choices of repository are the chosen owner's", async () => {
  const owned = (login, name) => ({ name, owner: { login } });
  const step = createStep(createIssue, { answer: [owned('acme', 'web'), owned('jo', 'notes'), owned('acme', 'api')] });
  expect((await step.choices('owner')).map(({ value }) => value)).toEqual(['acme', 'jo']);
  expect((await step.choices('repo', { owner: 'Acme' })).map(({ value }) => value)).toEqual(['web', 'api']);
  expect(step.calls[0].path).toBe(typed('keyof paths', '/user/repos'));
});
