import { sign } from '@octokit/webhooks-methods';
import { expect, onTestFinished, test } from 'vitest';
import { createStep, runAction } from '../_sdk/testing/kit.ts';
import { createTrigger, TEST_HOOK_SECRET } from '../_sdk/testing/trigger-kit.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { addComment } from './comment.ts';
import { getFile, putFile } from './files.ts';
import { createPullRequest, listPullRequests } from './pull-requests.ts';
import { createFakeGitHub } from './testing/fake.ts';
import { event } from './trigger.ts';

const typed = vendorTypes(`import type { paths } from '@octokit/openapi-types';
  type Body<T extends { requestBody?: { content: { 'application/json': unknown } } }> =
    NonNullable<T['requestBody']>['content']['application/json'];`);
const repository = { owner: 'acme', repo: 'web' };

/** Every route and body that a test sends is held to GitHub's description of its API. */
function setUp() {
  const github = createFakeGitHub();
  onTestFinished(() => {
    for (const [route, body] of github.calls) {
      const [method, path] = route.split(' ');
      const operation = `paths['/repos/{owner}/{repo}${path}']['${method.toLowerCase()}']`;
      typed(body ? `Body<${operation}>` : `keyof ${operation}`, body ?? 'responses');
    }
  });
  const options = { answer: github.answer, connection: { apiKey: github.token } };
  return {
    github,
    options,
    run: async (action, input) => (await runAction(action, { ...repository, ...input }, options)).output,
  };
}

test('a file is created, left alone when it is the same, replaced, and read back', async () => {
  const { github, run } = setUp();
  const path = 'docs/März #1?.md';
  const put = (content) => run(putFile, { path, content, message: 'Update' });
  // What `git hash-object` gives for this text.
  expect(await put('hello\n')).toMatchObject({ changed: true, sha: 'ce013625030ba8dba906f756967f9e9ca394464a' });
  expect(await put('hello\n')).toMatchObject({ changed: false, commit: null });
  const text = 'Grüße 😀\r\n'.repeat(20);
  await put(text);
  expect([await run(getFile, { path: `/${path}` }), github.commits]).toMatchObject([
    { text, file: { name: 'März #1?.md' } },
    2,
  ]);
});

test.each([3, 2 ** 20 + 1])('a file of %i bytes that are not text comes whole', async (size) => {
  const { github, options } = setUp();
  const bytes = Buffer.alloc(size, 200);
  github.files.set('a.bin', bytes);
  const { output, files } = await runAction(getFile, { ...repository, path: 'a.bin' }, options);
  expect([output.text, bytes.equals(files.bytesOf(output.file))]).toEqual([null, true]);
});

test('a commit that another overtakes is tried again, and a folder or a way out of the repository is refused', async () => {
  const { github, options, run } = setUp();
  github.files.set('docs/a', Buffer.from('old'));
  function answer(call, count) {
    if (count === 2) github.files.set('docs/a', Buffer.from('theirs'));
    return github.answer(call);
  }
  const step = createStep(putFile, { ...options, answer });
  const input = {
    ...repository,
    path: 'docs/a',
    message: 'Update',
    content: await step.files.create('ours', { name: 'a', type: 'text/plain' }),
  };
  await expect(step.run(input)).rejects.toMatchObject({ retry: true });
  await step.run(input);
  expect(github.files.get('docs/a').toString()).toBe('ours');
  await expect(run(getFile, { path: 'docs' })).rejects.toThrow('is a folder');
  await expect(run(getFile, { path: '../hooks' })).rejects.toThrow('cannot be used');
});

test('a comment is added, a pull request is opened once, and pull requests are listed over pages', async () => {
  const { github, run } = setUp();
  await run(addComment, { issueNumber: 1, body: 'Thanks' });
  expect(github.comments).toEqual(['Thanks']);
  const pull = { title: 'Notes', head: 'notes', base: 'main', draft: true };
  expect(await run(createPullRequest, pull)).toMatchObject({ ...pull, number: 2, mergedAt: null });
  await expect(run(createPullRequest, pull)).rejects.toThrow('already exists');
  for (let number = 3; number < 123; number++) github.pulls.push({ ...github.pulls[0], number, state: 'closed' });
  expect([await run(listPullRequests), await run(listPullRequests, { state: 'all' })]).toMatchObject([
    { count: 1 },
    { count: 121, hasMore: false },
  ]);
});

test('the trigger keeps one webhook, takes each signed event once, and removes only its own', async () => {
  const { github, options } = setUp();
  const trigger = createTrigger(event, { ...repository, events: ['issues', 'push'], actions: ['opened'] }, options);
  await trigger.register();
  await trigger.register();
  expect(github.hooks).toMatchObject([{ events: ['issues', 'push'] }]);

  const payload = { action: 'opened', sender: { login: 'someone' } };
  const opened = github.requestFor('issues', payload);
  expect(opened.headers.get('x-hub-signature-256')).toBe(await sign(TEST_HOOK_SECRET, JSON.stringify(payload)));
  await expect(trigger.deliver(new Request(opened.clone(), { body: '{}' }))).rejects.toThrow('signature');
  expect(await trigger.deliver(opened.clone())).toEqual([
    { event: 'issues', action: 'opened', sender: 'someone', payload },
  ]);
  const counts = [];
  for (const request of [
    opened,
    github.requestFor('ping', {}),
    github.requestFor('issues', { action: 'closed' }),
    github.requestFor('push', {}),
  ])
    counts.push((await trigger.deliver(request)).length);
  expect(counts).toEqual([0, 0, 0, 1]);

  github.hooks.unshift({ id: 900, config: { url: 'https://elsewhere.test' } });
  await trigger.unregister();
  await trigger.unregister();
  expect(github.hooks).toMatchObject([{ id: 900 }]);
  await expect(
    createTrigger(event, { ...repository, repo: 'other', events: ['push'] }, options).register(),
  ).rejects.toThrow('may manage its webhooks');
});
