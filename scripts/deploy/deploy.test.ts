import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { paths } from '../environment/paths.ts';
import { runScript, scratchFolder } from '../testing/command.ts';
import { newDatabase, newWorker, startFakeCloudflare, TOKEN } from '../testing/fake-cloudflare.ts';

const MIGRATIONS = readdirSync(paths.migrations).filter((name) => name.endsWith('.sql'));

async function account(changes) {
  const { state, url } = await startFakeCloudflare(changes);
  const home = scratchFolder();
  const inherited = Object.keys(process.env).filter((name) => /^(CLOUDFLARE|CF|WORKERS|WRANGLER)_|_proxy$/i.test(name));
  const env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    CLOUDFLARE_API_BASE_URL: url,
    CLOUDFLARE_API_TOKEN: TOKEN,
    WRANGLER_SEND_ERROR_REPORTS: 'false',
    WRANGLER_CACHE_DIR: home,
    // So that wrangler cannot find a real sign-in.
    HOME: home,
    XDG_CONFIG_HOME: home,
  };
  const valuesOf = (worker, kind) =>
    Object.fromEntries(
      state.workers[worker].bindings
        .filter(({ type }) => type === kind)
        .map(({ name, text, id }) => [name, text ?? id]),
    );
  return {
    state,
    valuesOf,
    deploy: (words = [], input = '', more = {}) =>
      runScript('scripts/deploy/main.ts', words, { env: { ...env, ...more }, input }),
  };
}

function storeConnection({ sqlite }) {
  sqlite.exec(`INSERT INTO connections (workspace_id, name, type, settings, secrets, created_at, updated_at)
    SELECT id, 'crm', 'http', '{}', 'v1.0a0b0c0d.sealed', 0, 0 FROM workspaces`);
}

function databaseInUse() {
  const database = newDatabase('runnel');
  for (const name of MIGRATIONS) database.sqlite.exec(readFileSync(join(paths.migrations, name), 'utf8'));
  storeConnection(database);
  return database;
}

const appliedMigrations = ({ sqlite }) =>
  sqlite
    .prepare('SELECT name FROM d1_migrations ORDER BY id')
    .all()
    .map(({ name }) => name);

const succeeded = (printed) => ({ code: 0, stdout: expect.stringMatching(printed) });

test('a first deploy makes everything after one question, and an upgrade keeps what its owner set', async () => {
  const { deploy, state, valuesOf } = await account({ databases: [newDatabase('runnel-old')] });
  const first = await deploy([], 'y\n');
  expect(first, first.stderr).toMatchObject(
    succeeded(/Main account \(a1\).*create the D1 database "runnel".*Go ahead/s),
  );
  const [secrets, database] = [valuesOf('runnel', 'secret_text'), state.databases[1]];
  expect(first.stdout).toContain(`https://runnel.example.workers.dev/setup#${secrets.RUNNEL_SETUP_TOKEN}`);
  for (const name of ['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY']) {
    expect(secrets[name]).toHaveLength(64);
    expect(JSON.stringify(first)).not.toContain(secrets[name]);
  }
  expect(appliedMigrations(database)).toEqual(MIGRATIONS);
  expect(valuesOf('runnel', 'd1')).toEqual({ DB: database.uuid });
  expect(state.workers.runnel).toMatchObject({ crons: ['* * * * *'], subdomain: { enabled: true } });

  database.name = 'renamed';
  state.workers.runnel.subdomain = { enabled: false, previews_enabled: false };
  state.workers.runnel.bindings.push({ type: 'plain_text', name: 'RUNNEL_RETENTION_DAYS', text: '7' });
  state.domains.push({ service: 'runnel', hostname: 'flows.example.com' });
  const upgrade = await deploy(['--yes']);
  expect(upgrade, upgrade.stderr).toMatchObject(succeeded(/upgrade the Worker.*https:\/\/flows\.example\.com\//s));
  expect(valuesOf('runnel', 'secret_text')).toEqual(secrets);
  expect(valuesOf('runnel', 'd1')).toEqual({ DB: database.uuid });
  expect(valuesOf('runnel', 'plain_text')).toEqual({ RUNNEL_BLOCK_PRIVATE: 'true', RUNNEL_RETENTION_DAYS: '7' });
  expect(state.workers.runnel.subdomain).toEqual({ enabled: false, previews_enabled: false });
  expect([state.databases.length, state.buckets, state.unknownCalls]).toEqual([2, ['runnel-files'], []]);
});

test('a deploy that fails half-way is finished by the next, with the same secrets', async () => {
  const { deploy, state, valuesOf } = await account({ failing: /POST .*\/query/ });
  expect([(await deploy(['--yes'])).code, state.workers]).toEqual([1, {}]);

  state.failing = /POST .*\/subdomain/;
  const failed = await deploy(['--yes']);
  const secrets = valuesOf('runnel', 'secret_text');
  expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining(`/setup#${secrets.RUNNEL_SETUP_TOKEN}`) });

  state.failing = undefined;
  expect(await deploy(['--yes'])).toMatchObject(succeeded(/https:\/\/runnel\.example\.workers\.dev/));
  expect(valuesOf('runnel', 'secret_text')).toEqual(secrets);
  expect(state.databases.map(appliedMigrations)).toEqual([MIGRATIONS]);
  expect(state.workers.runnel).toMatchObject({ crons: ['* * * * *'], subdomain: { enabled: true } });
});

test('Workers Builds deploys the Worker that it names, asks nothing, and keeps its key', async () => {
  const ownSecret = { type: 'secret_text', name: 'RUNNEL_AUTH_SECRET', text: 'mine' };
  const { deploy, state, valuesOf } = await account({
    databases: [newDatabase('runnel')],
    buckets: ['runnel-files'],
    workers: { flows: newWorker([ownSecret]) },
    forbidden: /GET \/accounts$/,
  });
  const build = {
    WORKERS_CI: '1',
    CLOUDFLARE_ACCOUNT_ID: 'a1',
    WRANGLER_CI_OVERRIDE_NAME: 'flows',
    WRANGLER_CI_MATCH_TAG: 'tag-of-flows',
  };
  expect(await deploy([], '', build)).toMatchObject(succeeded(/https:\/\/flows\.example\.workers\.dev\/setup/));
  const secrets = valuesOf('flows', 'secret_text');
  expect(secrets).toMatchObject({ RUNNEL_AUTH_SECRET: 'mine', RUNNEL_ENCRYPTION_KEY: expect.any(String) });

  storeConnection(state.databases[0]);
  state.workers.flows.subdomain = { enabled: false, previews_enabled: true };
  // Wrangler warns of the token's older name, which shows that its warnings come through.
  const second = await deploy([], '', { ...build, CLOUDFLARE_API_TOKEN: undefined, CF_API_TOKEN: TOKEN });
  expect(second).toMatchObject({
    ...succeeded(/keep the secrets/),
    stderr: expect.stringMatching(/CF_API_TOKEN.*deprecated/),
  });
  expect(valuesOf('flows', 'secret_text')).toEqual(secrets);
  expect(state.workers.flows.subdomain).toEqual({ enabled: false, previews_enabled: true });
  expect([Object.keys(state.workers), state.databases.length, state.unknownCalls]).toEqual([['flows'], 1, []]);
});

const TWO_ACCOUNTS = ['a1', 'a2'].map((id) => ({ id, name: id }));

test.each([
  ['the answer is no', {}, { input: 'n\n' }, /Nothing was changed/],
  ['nobody answers', {}, { input: '' }, /--yes/],
  ['R2 is not enabled', { buckets: null }, {}, /R2 is not enabled/],
  ['the account has no workers.dev subdomain', { subdomain: null }, {}, /no workers\.dev subdomain/],
  ['nobody is signed in', {}, { env: { CLOUDFLARE_API_TOKEN: undefined } }, /not signed in/],
  ['there are two accounts', { accounts: TWO_ACCOUNTS }, {}, /--account ID.*a2/s],
  ["the Worker's secrets cannot be listed", { failing: /settings/ }, {}, /10013/],
  ['the token may not use D1', { forbidden: /\/d1\// }, {}, /permission "Account, D1, Edit"/],
  ['the database has connections and the Worker no key', { databases: [databaseInUse()] }, {}, /secret put RUNNEL_ENC/],
  [
    '--name is not the Worker of the build',
    {},
    { words: ['--name', 'b'], env: { WRANGLER_CI_OVERRIDE_NAME: 'a' } },
    /"a"/,
  ],
])('nothing is changed when %s', async (_, changes, { words = [], input = 'y\n', env }, message) => {
  const { deploy, state } = await account(changes);
  const resources = () => JSON.stringify([state.databases, state.buckets, state.workers]);
  const before = resources();
  expect(await deploy(words, input, env)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(resources()).toBe(before);
});

test('a dry run checks the upload with no account', async () => {
  const { deploy } = await account();
  expect(await deploy(['--dry-run', '--name', 'second'], '', { CLOUDFLARE_API_TOKEN: undefined })).toMatchObject(
    succeeded(/second-files.*RUNNEL_BLOCK_PRIVATE/s),
  );
});
