import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { paths } from '../environment/paths.ts';
import { runScript, scratchFolder } from '../testing/command.ts';

const READS = ['whoami', 'secret list', 'r2 bucket info', 'd1 list'];

function account(changes) {
  const file = join(scratchFolder(), 'account.json');
  writeFileSync(
    file,
    JSON.stringify({
      accounts: [{ id: 'a1', name: 'Main account' }],
      databases: [],
      buckets: [],
      calls: [],
      ...changes,
    }),
  );
  const env = {
    RUNNEL_WRANGLER: join(paths.root, 'scripts/testing/fake-wrangler.mjs'),
    FAKE_ACCOUNT: file,
    CLOUDFLARE_ACCOUNT_ID: undefined,
    WORKERS_CI: undefined,
  };
  const state = () => JSON.parse(readFileSync(file, 'utf8'));
  return {
    state,
    writes: () => state().calls.filter(({ name }) => !READS.includes(name)),
    deploy: (words = [], input = '', more = {}) =>
      runScript('scripts/deploy/main.ts', words, { env: { ...env, ...more }, input }),
  };
}

test('a first deploy makes everything after one question, and a second keeps it', async () => {
  const { deploy, state, writes } = account();
  const first = await deploy([], 'y\n');
  const { secrets, config, databases, migrated } = state();
  expect(first.stdout).toMatch(/Main account \(a1\)[\s\S]*create the D1 database "runnel"[\s\S]*Go ahead/);
  expect(first.stdout).toContain(`https://runnel.example.workers.dev/setup#${secrets.RUNNEL_SETUP_TOKEN}`);
  for (const name of ['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY']) {
    expect(secrets[name]).toHaveLength(64);
    expect(JSON.stringify([first, state().calls, config])).not.toContain(secrets[name]);
  }
  expect([migrated, config.vars, config.limits]).toEqual([
    databases[0].uuid,
    { RUNNEL_BLOCK_PRIVATE: 'true' },
    undefined,
  ]);

  expect(await deploy(['--yes'])).toMatchObject({ code: 0, stdout: expect.stringContaining('upgrade the Worker') });
  expect(state().secrets).toEqual(secrets);
  const upgrade = ['d1 migrations apply', 'deploy'];
  expect(writes().map(({ name }) => name)).toEqual(['d1 create', 'r2 bucket create', ...upgrade, ...upgrade]);
  expect(new Set(writes().map((call) => call.account))).toEqual(new Set(['a1']));
});

test.each([
  ['the answer is no', {}, 'n\n', /Nothing was changed/],
  ['nobody answers', {}, '', /--yes/],
  ['R2 is not enabled', { buckets: null }, 'y\n', /R2 is not enabled/],
  ['nobody is signed in', { accounts: null }, 'y\n', /not signed in/],
  [
    'there are two accounts',
    { accounts: ['a1', 'a2'].map((id) => ({ id, name: id })) },
    'y\n',
    /--account ID[\s\S]*a2/,
  ],
  ['the secrets cannot be listed', { failing: 'secret list' }, 'y\n', /10013/],
])('nothing is changed when %s', async (_, changes, answer, message) => {
  const { deploy, writes } = account(changes);
  expect(await deploy([], answer)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(writes()).toEqual([]);
});

test('a failed migration stops the deploy', async () => {
  const { deploy, state } = account({ failing: 'd1 migrations apply' });
  expect([(await deploy(['--yes'])).code, state().config]).toEqual([1, undefined]);
});

test("in Cloudflare's own build it asks nothing, uses what the button made, and adds only the secrets that are missing", async () => {
  const { deploy, state, writes } = account({
    databases: [{ name: 'runnel', uuid: 'u1' }],
    buckets: ['runnel-files'],
    secrets: { RUNNEL_ENCRYPTION_KEY: 'mine' },
  });
  expect((await deploy([], '', { WORKERS_CI: '1' })).code).toBe(0);
  expect(writes().map(({ name }) => name)).toEqual(['d1 migrations apply', 'deploy']);
  expect(state().secrets).toEqual({
    RUNNEL_ENCRYPTION_KEY: 'mine',
    RUNNEL_AUTH_SECRET: expect.any(String),
    RUNNEL_SETUP_TOKEN: expect.any(String),
  });
});

test('the real wrangler accepts the upload, and knows every flag that a deploy passes', async () => {
  expect(await runScript('scripts/deploy/main.ts', ['--dry-run', '--name', 'second'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/second-files[\s\S]*RUNNEL_BLOCK_PRIVATE/),
  });
  const { deploy, state } = account();
  await deploy(['--yes']);
  for (const { name, words } of new Map(state().calls.map((call) => [call.name, call])).values()) {
    const { stdout: help } = await runScript('node_modules/wrangler/bin/wrangler.js', [...name.split(' '), '--help']);
    for (const flag of words.filter((word) => word.startsWith('--')))
      expect(help, name).toContain(flag.replace('--no-', '--'));
  }
});
