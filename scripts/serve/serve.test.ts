import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { runScript, scratchFolder } from '../testing/command.ts';
import { startInstance } from '../testing/instance.ts';

const app = await startInstance();
afterAll(() => app.stop());

test('a taken port, a data folder in use and a wrong flag each get a clear message', async () => {
  const start = (...words) => runScript('scripts/start.ts', words);
  const unused = join(scratchFolder(), 'data');
  expect(await start('--port', new URL(app.url).port, '--data', unused)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Port \d+ is in use/),
  });
  expect(existsSync(unused)).toBe(false);
  expect(await start('--port', '0', '--data', app.data)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^The data folder .* is in use/),
  });
  expect(await start('--host', '192.0.2.1', '--data', unused)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^--host takes an address of this machine/),
  });
  expect(await start('--prot', '1')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Unknown option '--prot'/),
  });
});

test.each([
  'local/scheduled',
  'handler/scheduled',
  'mf/scheduled',
  'local/explorer/api/d1/database',
  'explorer/api/d1/database',
  'local/platform-proxy',
])('the development endpoint /cdn-cgi/%s is not served', async (path) => {
  const response = await fetch(`${app.url}/cdn-cgi/${path}`);
  const isEditorsPage = (await response.text()).includes('<div id="root">');
  expect(isEditorsPage || response.status >= 400).toBe(true);
});

test("a client cannot steer the runtime by Miniflare's headers", async () => {
  const response = await fetch(`${app.url}/api/health`, { headers: { 'mf-route-override': 'none', 'mf-op': 'GET' } });
  expect(response.status).toBe(200);
});

test('a backup of a running instance restores workflows, connections, files and a sleeping run', async () => {
  const large = 'x'.repeat(300_000);
  await app.api('POST', '/connections', {
    name: 'kept',
    type: 'webhook-secret',
    values: { secrets: ['a-kept-secret'] },
  });
  const id = await app.publish(
    workflow({ w: node('flow/wait-event', { event: 'go' }), a: set('{{ trigger.length }}') }, 'start -> w -> a'),
  );
  const sleeping = await app.api('POST', `/workflows/${id}/runs`, { input: large });
  const copy = join(scratchFolder(), 'restored');
  const backUp = (folder) => runScript('scripts/runnel.mjs', ['backup', folder, '--data', app.data]);
  const quick = await app.publish(workflow({ a: set(1) }, 'start -> a'));
  const runQuickly = () => app.api('POST', `/workflows/${quick}/runs?wait=60`, {});
  const acknowledged = await runQuickly();
  let outcome;
  void backUp(copy).then((result) => {
    outcome = result;
  });
  for (let count = 0; !outcome && count < 5000; count++) expect((await runQuickly()).status).toBe('succeeded');
  await expect.poll(() => outcome).toMatchObject({ code: 0 });
  expect((await runQuickly()).status).toBe('succeeded');
  expect(await backUp(copy)).toMatchObject({ code: 2, stderr: expect.stringContaining('exists') });
  await app.kill();

  const withoutKey = join(scratchFolder(), 'without-key');
  expect((await backUp(withoutKey)).code).toBe(0);
  rmSync(join(withoutKey, 'secrets.json'));
  expect(await runScript('scripts/start.ts', ['--port', '0', '--data', withoutKey])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/holds encrypted connections, .* has no RUNNEL_ENCRYPTION_KEY/),
  });
  expect(existsSync(join(withoutKey, 'secrets.json'))).toBe(false);

  const restored = await startInstance({ data: copy, words: ['--host', 'localhost'] });
  onTestFinished(() => restored.stop());
  expect(restored.url).toMatch(/^http:\/\/localhost:/);
  expect((await restored.api('GET', `/runs/${acknowledged.id}`)).status).toBe('succeeded');
  await restored.api('POST', `/runs/${sleeping.id}/events/go`, {});
  expect((await restored.api('GET', `/runs/${sleeping.id}?wait=60`)).output).toEqual({ a: large.length });
  // Saving with no values decrypts the stored ones.
  expect(await restored.api('PUT', '/connections/kept', { values: {} })).toMatchObject({ name: 'kept' });
  await app.boot();
});

test('when Node alone is killed, workerd goes with it', async () => {
  process.kill(app.pid(), 'SIGKILL');
  await expect
    .poll(() =>
      fetch(`${app.url}/api/health`).then(
        () => 'answers',
        () => 'gone',
      ),
    )
    .toBe('gone');
});
