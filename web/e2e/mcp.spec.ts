import { auth } from '@modelcontextprotocol/sdk/client/auth.js';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { application } from '../../worker/mcp/testing/application.ts';
import { PHONE, review } from './checks.ts';
import { expect, OWNER, test } from './fixtures.ts';

test('a person signs in, lets the official client read, and shuts it out again', async ({ page, app, receiver }) => {
  const serverUrl = new URL('/mcp', app.url);
  const authProvider = application(`${receiver.url}/callback`);
  await auth(authProvider, { serverUrl });

  await page.context().clearCookies();
  await page.goto(authProvider.kept.url.href);
  await page.getByLabel('Email').fill(OWNER.email);
  await page.getByLabel('Password').fill(OWNER.password);
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
  await expect(page.getByRole('heading', { name: 'Let Desk use Runnel?' })).toBeVisible();
  await page.setViewportSize(PHONE);
  await review(page, 'consent');
  await page.getByLabel('It may').selectOption('read');
  await page.getByRole('button', { name: 'Allow' }).click();
  await page.waitForURL(/callback\?code=/);
  await auth(authProvider, { serverUrl, authorizationCode: new URL(page.url()).searchParams.get('code') });

  const client = new Client({ name: 'test', version: '1' });
  await client.connect(new StreamableHTTPClientTransport(serverUrl, { authProvider }));
  const names = (await client.listTools()).tools.map(({ name }) => name);
  expect([names.includes('list_workflows'), names.includes('create_workflow')]).toEqual([true, false]);

  await page.goto('/settings/mcp');
  await expect(page.getByRole('list', { name: 'Applications' })).toContainText('Desk');
  await review(page, 'applications');
  await page.getByRole('button', { name: 'Revoke' }).click();
  await expect(page.getByText('None in this workspace')).toBeVisible();
  await expect(client.listTools()).rejects.toThrow(/Unauthorized/);
  await client.close();
});

test('a client that is not registered is told so', async ({ page }) => {
  await page.goto('/api/auth/oauth2/authorize?response_type=code&client_id=unknown');
  await expect(page.getByRole('heading', { name: 'This application cannot connect' })).toBeVisible();
});
