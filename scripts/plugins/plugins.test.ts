import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { node, workflow } from '../../worker/testing/documents.ts';
import { paths } from '../environment/paths.ts';
import { startInstance } from '../testing/instance.ts';
import { startReceiver } from '../testing/receiver.ts';

// All of this happens in a copy of the project, so that no other test sees plugins come and go.

const SLOW = 400_000;
const copy = realpathSync(mkdtempSync(join(tmpdir(), 'runnel-plugins-')));
const manual = readFileSync(join(paths.root, 'docs/plugins.md'), 'utf8');
const exampleUnder = (heading) => /```\w+\n(.*?)```/s.exec(manual.split(`\n## ${heading}\n`)[1])[1];

function write(file, text) {
  mkdirSync(dirname(join(copy, file)), { recursive: true });
  writeFileSync(join(copy, file), text);
}

function command(args, input = '') {
  return new Promise((resolve) => {
    const child = execFile(
      process.execPath,
      args,
      { cwd: copy, env: { ...process.env, INIT_CWD: copy } },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    );
    child.stdin.end(input);
  });
}

async function succeeds(args, input) {
  const { code, output } = await command(args, input);
  expect(code, output).toBe(0);
  return output;
}

const CREATE = 'scripts/create-plugin.ts';

beforeAll(() => {
  for (const entry of readdirSync(paths.root, { withFileTypes: true })) {
    const isSource = entry.isFile()
      ? entry.name !== '.git'
      : ['worker', 'plugins', 'web', 'scripts', 'migrations'].includes(entry.name);
    if (isSource) cpSync(join(paths.root, entry.name), join(copy, entry.name), { recursive: true });
  }
  mkdirSync(join(copy, 'node_modules'));
  for (const name of readdirSync(join(paths.root, 'node_modules')).filter((name) => !name.startsWith('.')))
    symlinkSync(join(paths.root, 'node_modules', name), join(copy, 'node_modules', name), 'junction');
  write(
    'node_modules/runnel-plugin-reverse/package.json',
    '{"name": "runnel-plugin-reverse", "type": "module", "exports": "./index.js"}',
  );
  write('node_modules/runnel-plugin-reverse/index.js', exampleUnder('Plugins from npm'));
});

afterAll(() => rmSync(copy, { recursive: true, force: true, maxRetries: 5 }));

test('a running dev server picks up the plugin of the manual, made ones, and one from a package', {
  timeout: SLOW,
}, async () => {
  const service = await startReceiver(() => ({ body: { id: 'm1' } }));
  onTestFinished(service.stop);
  const app = await startInstance({ script: join(copy, 'scripts/dev.ts'), data: join(copy, '.runnel') });
  onTestFinished(app.stop);
  const types = async () => (await app.api('GET', '/actions')).items.map(({ type }) => type);
  expect(await types()).not.toContain('shout/shout');

  const shout = exampleUnder('A first plugin');
  expect(shout.split('\n').length).toBeLessThanOrEqual(22);
  write('plugins/shout/index.ts', shout);
  await succeeds([CREATE, 'acme-crm', '--label', `Acme's "CRM" \\ \${1}`, '--action', 'delete', '--url', service.url]);
  expect(await succeeds([CREATE], 'Bad Name\ncounter\n\n\n\n')).toMatch(/Try again: the name "Bad Name" must be/);
  await succeeds([CREATE, '--package', 'runnel-plugin-reverse']);
  const added = ['shout/shout', 'acme-crm/delete', 'counter/run', 'reverse/words'];
  await expect.poll(types, { timeout: 90_000, interval: 500 }).toEqual(expect.arrayContaining(added));

  await app.api('POST', '/connections', { name: 'acme', type: 'acme-crm', values: { apiKey: 'a-key' } });
  const nodes = {
    a: node('reverse/words', { text: '{{ trigger }}' }),
    b: node('shout/shout', { message: '{{ steps.a }}' }),
    c: node('counter/run', { text: '{{ steps.b.message }}' }),
    d: node('acme-crm/delete', { text: '{{ steps.b.message }}' }, { connection: 'acme' }),
  };
  const { id } = await app.api('POST', '/workflows', workflow(nodes, 'start -> a -> b -> c, b -> d'));
  const { output } = await app.api('POST', `/workflows/${id}/runs?wait=100`, { input: 'world hello' });
  expect(output).toEqual({ c: { words: 2 }, d: { id: 'm1' } });
  expect(service.calls).toMatchObject([{ json: { text: 'HELLO WORLD' }, headers: { authorization: 'Bearer a-key' } }]);

  const shouting = await app.publish(workflow({ b: node('shout/shout', { message: 'hi' }) }, 'start -> b'));
  expect(JSON.stringify(await app.api('GET', `/workflows/${shouting}/code?target=node`))).toContain('toUpperCase');
  const statusOf = async (file) => (await fetch(`${app.url}/@fs${copy}/${file}`)).status;
  expect([await statusOf('biome.json'), await statusOf('.runnel/secrets.json')]).toEqual([200, 403]);
});

test('made plugins pass their own tests, the type checker and the linter', { timeout: SLOW }, async () => {
  await succeeds([CREATE, 'made-plain']);
  await succeeds([CREATE, 'made-calling', '--url', 'https://api.example.com']);
  // They need no Worker, and loading one would take most of this test's time.
  write('plain.config.js', 'export default {};');
  expect(await succeeds(['node_modules/vitest/vitest.mjs', 'run', '-c', 'plain.config.js', 'plugins/made-'])).toMatch(
    /2 passed/,
  );
  await succeeds(['node_modules/typescript/bin/tsc', '-p', 'plugins']);
  await succeeds([
    'node_modules/@biomejs/biome/bin/biome',
    'check',
    '--vcs-enabled=false',
    'plugins/made-plain',
    'plugins/made-calling',
  ]);
});

test.each([
  [['slack'], /plugins\/slack already exists/],
  [['../outside'], /must be lower-case letters/],
  [['fine', '--url', 'api.example.com'], /is not a URL/],
  [['--package', 'not-installed'], /Is it installed/],
  [[], /the input ended/],
])('create-plugin %j makes nothing, and says why', async (args, message) => {
  expect(await command([CREATE, ...args])).toEqual({ code: 1, output: expect.stringMatching(message) });
  expect(existsSync(join(copy, 'plugins/fine'))).toBe(false);
});

test('discover-plugins lists what it found, and why it refused each other folder', async () => {
  const shout = exampleUnder('A first plugin').replace('../_sdk', '../../plugins/_sdk');
  write('some/shout/index.ts', shout);
  write('some/copied/index.ts', shout);
  write('some/empty/notes.txt', '');
  write('some/throws/index.ts', 'throw new Error("Out of order");');
  write('some/typo/index.ts', 'export default {');
  write('some/_ignored/index.ts', '');
  const { code, output } = await command(['scripts/discover-plugins.ts', '--dir', 'some']);
  expect(code).toBe(1);
  expect(output).toContain('shout (Shout)\n  actions: shout/shout');
  expect(output).toContain('Refused copied:\n  name is "shout", and must be its folder\'s name, "copied"');
  expect(output).toContain('Refused empty:\n  it has no index.ts');
  expect(output).toContain('Refused throws:\n  it cannot be loaded: Out of order');
  expect(output).toMatch(/Refused typo:\n {2}it cannot be loaded: .*typo\/index\.ts:1/s);
  expect(output).toContain('1 found, 4 refused');
});
