import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseEnv } from 'node:util';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { startFakeGoogle } from '../../scripts/testing/google-server.ts';
import { startOAuthServer } from '../../scripts/testing/oauth-server.ts';
import { catalogue } from '../engine/registry/catalogue.ts';
import { node, workflow } from '../testing/documents.ts';
import { parseDocument } from '../workflow/document.ts';
import { exportProject } from './index.ts';
import { execute, makeWorkspace } from './testing/projects.ts';

const workspace = makeWorkspace();
const provider = await startOAuthServer('http://localhost/callback');
afterAll(() => {
  provider.stop();
  workspace.remove();
});

const { baseUrl, authorizeUrl, tokenUrl, clientId, clientSecret, scopes } = provider.values;
const settings = {
  SHOP_BASE_URL: baseUrl,
  SHOP_AUTHORIZE_URL: authorizeUrl,
  SHOP_TOKEN_URL: tokenUrl,
  SHOP_CLIENT_ID: clientId,
  SHOP_CLIENT_SECRET: clientSecret,
  SHOP_SCOPES: scopes,
};

const get = () => node('http/request', { url: '/me' }, { connection: 'shop' });
const twoRequests = workflow({ a: get(), b: get() }, 'start -> a, start -> b', {
  output: '{{ [steps.a.body, steps.b.body] }}',
});

function exportTo(target, source = twoRequests, name = target) {
  const document = parseDocument(source);
  const { files } = exportProject({
    target,
    catalogue,
    workflow: { id: 'w1', document, defaultTrigger: 'start' },
    called: [],
    connections: new Map(Object.entries({ shop: 'oauth2', sheets: 'google-sheets', mail: 'gmail' })),
    variables: new Map(),
  });
  return workspace.write(
    name,
    files.map((file) => [file.path, file.text]),
  );
}

async function authorize(cwd) {
  const env = { ...process.env, ...settings, AUTHORIZE_PORT: '0' };
  const child = spawn(process.execPath, ['authorize.ts'], { cwd, env, timeout: 100_000 });
  const [instructions] = await once(child.stderr, 'data');
  await provider.allow(String(instructions).trim().split('\n').at(-1));
  return parseEnv(await text(child.stdout));
}

const folder = exportTo('node');
const run = (more) => execute(process.execPath, ['main.ts', '{}'], { cwd: folder, env: { ...settings, ...more } });
const twice = (account) => Array(2).fill({ account, saw: 'Bearer [secret]' });

test('exported code gets its own consent, and keeps rotated tokens from one process to the next', async () => {
  expect((await run()).stderr).toContain('SHOP_REFRESH_TOKEN is not set');
  // Whatever the target, the script runs on Node.
  const consented = await authorize(exportTo('cloudflare'));

  expect(JSON.parse((await run(consented)).stdout)).toEqual(twice('owner'));
  await provider.endAccessTokens();
  expect(JSON.parse((await run(consented)).stdout)).toEqual(twice('owner'));
  expect(provider.granted).toEqual(['authorization_code', 'refresh_token', 'refresh_token']);
  const [stored] = readdirSync(join(folder, '.files/tokens'));
  expect(readFileSync(join(folder, '.files/tokens', stored), 'utf8').split('.')).toHaveLength(5);

  await provider.revoke();
  expect((await run(consented)).stderr).toMatch(/invalid_grant.*needs a new refresh token/);
});

test('exported code needs only its settings for client credentials', async () => {
  const { stdout } = await run({ SHOP_GRANT: 'client-credentials', SHOP_CLIENT_AUTHENTICATION: 'basic-encoded' });
  expect(JSON.parse(stdout)).toEqual(twice(null));
});

test("exported code writes to a sheet and sends mail as Google's service account", async () => {
  const google = await startFakeGoogle();
  onTestFinished(google.stop);
  const rows = [['Name']];
  const where = { spreadsheet: google.sheets.add('Leads', { People: rows }), sheet: 'People' };
  const mail = {
    to: 'jo@example.com',
    subject: 'Row {{ steps.save.rowNumbers[0] }}',
    html: '<b>{{ trigger.name }}</b>',
  };
  const nodes = {
    save: node(
      'google-sheets/append-rows',
      { ...where, row: { Name: '{{ trigger.name }}' } },
      { connection: 'sheets' },
    ),
    tell: node('gmail/send-email', mail, { connection: 'mail' }),
  };
  const key = google.accounts.addServiceAccount();
  const settingsOf = (prefix, type) => ({
    [`${prefix}_GRANT`]: 'service-account',
    [`${prefix}_SERVICE_ACCOUNT_KEY`]: key,
    [`${prefix}_BASE_URL`]: google.valuesFor(type).baseUrl,
    [`${prefix}_TOKEN_URL`]: google.valuesFor(type).tokenUrl,
  });
  const { code, stderr } = await execute(process.execPath, ['main.ts', '{"name": "=<Ann>"}'], {
    cwd: exportTo('node', workflow(nodes, 'start -> save -> tell'), 'google'),
    env: { ...settingsOf('SHEETS', 'google-sheets'), ...settingsOf('MAIL', 'gmail') },
  });
  expect(code, stderr).toBe(0);
  expect(rows[1]).toEqual(['=<Ann>']);
  expect(google.gmail.sent).toMatchObject([{ subject: 'Row 2', html: expect.stringContaining('<b>=&lt;Ann&gt;</b>') }]);
});
