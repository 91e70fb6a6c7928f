// Follows docs/first-plugin.md with the files that the package ships, outside the checkout.
import { execFile } from 'node:child_process';
import {
  cpSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { node, workflow } from '../../worker/testing/documents.ts';
import { paths } from '../environment/paths.ts';
import { runScript } from '../testing/command.ts';
import { startInstance } from '../testing/instance.ts';
import { startReceiver } from '../testing/receiver.ts';

const SLOW = 400_000;
const project = realpathSync(mkdtempSync(join(tmpdir(), 'runnel-project-')));
const command = join(project, 'node_modules/runnel/scripts/runnel.mjs');
const manifest = JSON.parse(readFileSync(join(paths.root, 'package.json'), 'utf8'));
const tutorial = readFileSync(join(paths.root, 'docs/first-plugin.md'), 'utf8');
const blocks = [...tutorial.matchAll(/(?:`([^`\n]+)` with this:\n\n)?```(\w+)\n(.*?)```/gs)];

function write(file, text) {
  mkdirSync(dirname(join(project, file)), { recursive: true });
  writeFileSync(join(project, file), text);
}

function shell(line) {
  const PATH = [join(project, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { PATH, HOME: project, NO_COLOR: '1', npm_config_offline: 'true', npm_config_update_notifier: 'false' };
  return new Promise((resolve) => {
    execFile('sh', ['-c', line], { cwd: project, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

async function succeeds(line) {
  const { code, output } = await shell(line);
  expect(code, `${line}\n${output}`).toBe(0);
  return output;
}

/** What `npm install` would leave, with the checkout's copies of the dependencies and no download. */
beforeAll(async () => {
  expect(await runScript('scripts/package.ts', [])).toMatchObject({ code: 0 });
  for (const file of globSync(['package.json', ...manifest.files], { cwd: paths.root }))
    cpSync(join(paths.root, file), join(project, 'node_modules/runnel', file), { recursive: true });
  for (const folder of ['.bin', '@types']) mkdirSync(join(project, 'node_modules', folder));
  for (const name of [...Object.keys(manifest.dependencies), 'typescript', '@types/node', '.bin/tsc'])
    symlinkSync(realpathSync(join(paths.root, 'node_modules', name)), join(project, 'node_modules', name));
  symlinkSync(command, join(project, 'node_modules/.bin/runnel'));
  write('package.json', JSON.stringify({ name: 'mine', type: 'commonjs', dependencies: { runnel: '*' } }));
}, SLOW);

afterAll(() => rmSync(project, { recursive: true, force: true, maxRetries: 5 }));

test('the package has the notices of what is bundled in its Worker, its editor and its command', () => {
  const notices = readFileSync(join(project, 'node_modules/runnel/dist/THIRD-PARTY-NOTICES.md'), 'utf8');
  for (const name of ['hono', 'react', '@fontsource-variable/inter', 'commander'])
    expect(notices).toMatch(new RegExp(`^## ${name} .*\n\n(?!The package ships no)`, 'm'));
});

test('the commands and files of the tutorial work in order', { timeout: SLOW }, async () => {
  let printed = '';
  for (const [, file, language, text] of blocks) {
    if (file) write(file, text);
    const lines = language === 'sh' ? text.trim().split('\n') : [];
    for (const line of lines.filter((candidate) => candidate !== 'npm install'))
      printed += await succeeds(line.replace(/^npx /, ''));
  }
  expect(printed).toMatch(/it rounds up to whole minutes.*project-plugins\.js.*Plugins of this project: reading/s);

  write(
    'plugins/reading/wrong.ts',
    "import { runAction } from 'runnel/testing';\nimport { action } from './time.ts';\nrunAction(action, { text: 1 });\n",
  );
  expect((await shell('tsc')).output).toMatch(/wrong\.ts\(3,\d+\).*'number' is not assignable to type 'string'/);
  rmSync(join(project, 'plugins/reading/wrong.ts'));
});

test('runnel dev serves plugins of the folder and from npm, names broken ones, and reloads', {
  timeout: SLOW,
}, async () => {
  const service = await startReceiver((_, count) => (count === 1 ? { status: 503 } : { body: { id: 'm1' } }));
  onTestFinished(service.stop);
  await succeeds(`runnel create-plugin acme --url ${service.url}`);
  write('node_modules/runnel-plugin-sum/package.json', '{"type": "module", "exports": "./index.js"}');
  write(
    'node_modules/runnel-plugin-sum/index.js',
    `import { createHash } from 'crypto';
     import { connect } from 'cloudflare:sockets';
     import { defineAction, definePlugin, z } from 'runnel/plugin';
     const run = () => typeof connect + createHash('md5').update('').digest('hex').slice(0, 4);
     const action = defineAction({ slug: 'md5', label: 'MD5', description: 'A sum', input: z.object({}), output: z.string(), run });
     export default definePlugin({ name: 'sum', label: 'Sum', actions: [action] });`,
  );
  await succeeds('runnel create-plugin --package runnel-plugin-sum');
  write('plugins/typo/index.ts', 'export default {\n  name: ,\n};');
  write('plugins/throws/index.ts', "import './setting.ts';");
  write('plugins/throws/setting.ts', "type Unused = 1;\n\nthrow new Error('No setting');");

  const app = await startInstance({ script: command, words: ['dev'], cwd: project });
  onTestFinished(app.stop);
  expect(app.log).toMatch(/"throws" was not loaded:\n {2}plugins\/throws\/setting\.ts:3:\d+: No setting/);
  expect(app.log).toMatch(/"typo" was not loaded:\n {2}plugins\/typo\/index\.ts:2:\d+: Unexpected/);
  expect(await shell('runnel deploy --dry-run')).toMatchObject({
    code: 2,
    output: expect.stringContaining('Nothing was deployed'),
  });

  const outputOf = async (id, input) => (await app.api('POST', `/workflows/${id}/runs?wait=100`, { input })).output;
  await app.api('POST', '/connections', { name: 'acme', type: 'acme', values: { apiKey: 'a-key' } });
  const send = node(
    'acme/run',
    { text: '{{ steps.sum }}' },
    { connection: 'acme', retry: { attempts: 2, delay: '1ms' } },
  );
  const calling = await app.publish(workflow({ sum: node('sum/md5'), send }, 'start -> sum -> send'));
  expect(await outputOf(calling)).toEqual({ send: { id: 'm1' } });
  expect(service.calls[1]).toMatchObject({
    json: { text: 'functiond41d' },
    headers: { authorization: 'Bearer a-key' },
  });

  const id = await app.publish(JSON.parse(blocks.find(([, , language]) => language === 'json')[3]));
  const minutes = () => outputOf(id, { text: 'one two three' });
  expect(await minutes()).toBe(2);
  const exported = JSON.stringify(await app.api('GET', `/workflows/${id}/code?target=node`));
  expect([exported.includes('Math.ceil(words'), exported.includes('runnel/plugin')]).toEqual([true, false]);

  const source = readFileSync(join(project, 'plugins/reading/time.ts'), 'utf8');
  write('plugins/reading/time.ts', `${source}}`);
  await expect.poll(() => app.log).toContain('still being served');
  expect(await minutes()).toBe(2);
  write('plugins/reading/time.ts', source.replace('Math.ceil', 'Math.floor'));
  await expect.poll(minutes, { interval: 250 }).toBe(1);
});

test("a deploy takes a project's own settings, but not those that Runnel needs", async () => {
  for (const name of ['typo', 'throws']) rmSync(join(project, 'plugins', name), { recursive: true, force: true });
  write('wrangler.jsonc', '{ "main": "mine.js" }');
  expect((await shell('runnel deploy --dry-run')).output).toContain('Runnel sets main itself');
  write(
    'wrangler.jsonc',
    '// Ours\n{ "r2_buckets": [{ "binding": "FILES", "bucket_name": "ours" }], "vars": { "A": "1" } }',
  );
  expect(await succeeds('runnel deploy --dry-run')).toMatch(/env\.DB .*env\.FILES \(ours\).*env\.A /s);
});
