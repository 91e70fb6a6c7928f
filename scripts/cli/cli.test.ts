import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { node, post, set, webhook, workflow } from '../../worker/testing/documents.ts';
import { paths } from '../environment/paths.ts';
import { runScript, scratchFolder } from '../testing/command.ts';
import { startInstance } from '../testing/instance.ts';
import { startReceiver } from '../testing/receiver.ts';

const app = await startInstance();
afterAll(() => app.stop());

const env = { RUNNEL_URL: app.url, RUNNEL_API_KEY: app.key };
const runnel = (words, options) => runScript('scripts/runnel.mjs', words, { env, ...options });
const printing = (code, text, stream = 'stdout') => ({ code, [stream]: expect.stringMatching(text) });
const greeting = (name, text = 'Hello') =>
  workflow({ a: set(`${text} {{ trigger.who }}`) }, 'start -> a', { name, output: '{{ steps.a }}' });
const create = async (document) => (await app.api('POST', '/workflows', document)).id;

async function startListener(words) {
  const child = spawn(process.execPath, [join(paths.root, 'scripts/runnel.mjs'), ...words], {
    env: { ...process.env, ...env },
  });
  onTestFinished(() => child.kill());
  let text = '';
  child.stdout.on('data', (chunk) => {
    text += chunk;
  });
  await expect.poll(() => text).toContain('Forwarding');
  return { child, printed: () => text };
}

test('the exit code tells trouble from a bad result', async () => {
  expect(await runnel(['--help'])).toMatchObject(printing(0, /push[\s\S]*Exit codes/));
  expect(await runnel(['rnus'])).toMatchObject(printing(2, /unknown command/, 'stderr'));
  expect(await runnel(['runs', '--key', 'wrong'])).toMatchObject(printing(2, /API key is not valid/, 'stderr'));
  const gone = await startReceiver();
  gone.stop();
  expect(await runnel(['runs', '--url', gone.url])).toMatchObject(printing(2, /^Nothing answers at/, 'stderr'));
  const missing = await runnel(['run', 'No such', '--json']);
  expect([missing.code, JSON.parse(missing.stdout).error.message]).toEqual([
    2,
    'No workflow has the id or the name "No such"',
  ]);
});

test('pull and push keep a folder and an instance in step, and neither overwrites the other', async () => {
  const folder = scratchFolder();
  const id = await create(greeting('Synced'));
  const file = join(folder, 'synced.json');
  const edit = (from, to) =>
    writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replace('\ufeff', '').replace(from, to)}`);
  expect(await runnel(['pull', folder])).toMatchObject(printing(0, /created +synced.json/));

  edit('Hello', 'Hi');
  writeFileSync(join(folder, 'new.json'), JSON.stringify(greeting('New')));
  expect(await runnel(['pull', folder])).toMatchObject(printing(0, /kept +synced.json/));
  expect(await runnel(['push', folder, '--dry-run'])).toMatchObject(
    printing(0, /^- +"value": "Hello.*\n\+ +"value": "Hi/m),
  );
  expect((await app.api('GET', `/workflows/${id}`)).revision).toBe(1);
  expect(await runnel(['push', folder, '--publish'])).toMatchObject(
    printing(0, /created +new.json, published as version 1[\s\S]*updated +synced.json/),
  );

  await app.api('PUT', `/workflows/${id}`, { revision: 2, document: greeting('Synced', 'Theirs') });
  edit('Hi', 'Mine');
  expect(await runnel(['push', folder])).toMatchObject(
    printing(1, /conflict +synced.json: the instance has a newer revision, 3/),
  );
  expect(await runnel(['pull', folder])).toMatchObject(printing(1, /conflict +synced.json/));
  expect([readFileSync(file, 'utf8'), (await app.api('GET', `/workflows/${id}`)).revision]).toEqual([
    expect.stringContaining('Mine'),
    3,
  ]);
  const { items } = JSON.parse((await runnel(['push', folder, '--force', '--json'])).stdout);
  expect(items.filter(({ status }) => status !== 'unchanged')).toMatchObject([{ id, status: 'updated' }]);
});

test('one push takes workflows that call each other to another instance, through renames and a new address', async () => {
  const [folder, production] = [scratchFolder(), await startInstance()];
  onTestFinished(production.stop);
  const there = (words, url = production.url) => runnel([...words, '--url', url, '--key', production.key]);
  const callee = await create(greeting('Z callee'));
  const call = node('flow/run-workflow', { workflow: callee, input: { who: 'caller' } });
  await create(workflow({ call, hook: webhook() }, 'hook -> call', { name: 'A caller', output: '{{ steps.call }}' }));
  await runnel(['pull', folder]);
  const caller = readFileSync(join(folder, 'a-caller.json'), 'utf8');

  expect(await there(['push', folder, '--publish'])).toMatchObject(
    printing(0, /created +z-callee.*created +a-caller/s),
  );
  expect(await there(['run', 'A caller', '--version', 'published'])).toMatchObject(printing(0, /Hello caller/));
  expect(await there(['pull', folder])).toMatchObject(printing(0, /unchanged a-caller/));
  expect(readFileSync(join(folder, 'a-caller.json'), 'utf8')).toBe(caller);

  const renamed = join(folder, 'greeter.json');
  renameSync(join(folder, 'z-callee.json'), renamed);
  writeFileSync(renamed, readFileSync(renamed, 'utf8').replace('Z callee', 'Greeter'));
  const moved = production.url.replace('127.0.0.1', 'localhost');
  expect(await there(['diff', folder, '--published'], moved)).toMatchObject(
    printing(1, /^--- instance\/greeter.*\+ +"name": "Greeter"/s),
  );
  expect(await there(['push', folder], moved)).toMatchObject(
    printing(0, /updated +greeter.json, renamed from z-callee.json/),
  );
  expect(await runnel(['push', folder])).toMatchObject(printing(0, /updated +greeter.json\n/));
  expect((await app.api('GET', `/workflows/${callee}`)).name).toBe('Greeter');
  const { stdout: listed } = await there(['workflows']);
  expect([listed.match(/version 1, edited +Greeter/g)?.length, listed.includes('Z callee')]).toEqual([1, false]);

  const words = ['listen', '--workflow', 'A caller', '--forward', production.url, '--forward-key', production.key];
  const { id } = (await app.api('GET', '/workflows')).items.find(({ name }) => name === 'A caller');
  await app.api('POST', `/workflows/${id}/publish`);
  const { printed } = await startListener(words);
  await fetch(`${app.url}/hooks/${id}/hook`, { method: 'POST' });
  await expect.poll(printed).toContain(`200 ${id}/hook`);
});

test('validate needs no instance, and then says nothing of what a workspace lacks', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.json'), JSON.stringify(workflow({ a: node('http/request') }, 'start -> a')));
  writeFileSync(join(folder, 'b.json'), JSON.stringify(workflow({ a: set('{{ vars.elsewhere }}') }, 'start -> a')));
  const alone = { RUNNEL_URL: undefined, RUNNEL_API_KEY: undefined, RUNNEL_ADMIN_KEY: undefined };
  expect(await runnel(['validate', folder], { env: alone })).toMatchObject(
    printing(1, /"url" is required.*\nvalid +\S+b.json\n$/),
  );
});

test('validate names the file, the node and the field', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.json'), JSON.stringify(workflow({ a: node('http/request') }, 'start -> a')));
  writeFileSync(join(folder, 'b.json'), '{"nodes": ');
  writeFileSync(join(folder, 'c.json'), Buffer.from(`\ufeff${JSON.stringify(greeting('Wide'))}`, 'utf16le'));
  expect(await runnel(['validate', folder])).toMatchObject(
    printing(1, /a.json\n {2}error: a.url: "url" is required[\s\S]*b.json\n.*not valid[\s\S]*valid +\S+c.json/),
  );
  expect((await runnel(['validate', join(folder, 'c.json')])).code).toBe(0);
});

test('a run is followed, listed, read, retried and replayed', async () => {
  const receiver = await startReceiver((_, count) => ({ status: count === 1 ? 400 : 200, body: '\u001b[31mred' }));
  onTestFinished(receiver.stop);
  const nodes = {
    note: node('data/code', { code: 'console.log("\\u001b[2Jnoted")' }),
    call: post(receiver.url, '{{ trigger }}'),
  };
  const id = await create(workflow(nodes, 'start -> note -> call', { name: 'Followed' }));

  const failed = await runnel(['run', 'Followed', '--input', '@-'], { input: '{"n": 1}' });
  expect(failed).toMatchObject(printing(1, /succeeded note\n[\s\S]*failed +call[\s\S]*The run failed: .*400/));
  const runId = /^Run (\w+)/.exec(failed.stdout)[1];
  expect(await runnel(['logs', runId])).toMatchObject(printing(0, /\| \ufffd\[2Jnoted/));
  expect(JSON.parse((await runnel(['retry', runId, '--json'])).stdout)).toMatchObject({
    id: runId,
    status: 'succeeded',
  });
  expect(receiver.calls.map(({ json }) => json)).toEqual([{ n: 1 }, { n: 1 }]);
  await expect.poll(async () => (await runnel(['runs', id, '--status', 'succeeded'])).stdout).toContain(runId);
  expect(await runnel(['runs', '--search', `#${runId.slice(0, 6)}`])).toMatchObject(
    printing(0, new RegExp(`^${runId}.*\n$`)),
  );
  expect(await runnel(['runs', id, '--search', 'in no payload'])).toMatchObject(printing(0, /^No runs/));

  expect(await runnel(['replay', id])).toMatchObject(printing(0, /the same/));
  await app.api('PUT', `/workflows/${id}`, {
    revision: 1,
    document: workflow({ ...nodes, call: post(receiver.url, { n: 2 }) }, 'start -> note -> call'),
  });
  expect(await runnel(['replay', id])).toMatchObject(printing(1, /input +call/));
});

test('an export imports again, and overwrites no file', async () => {
  const cwd = scratchFolder();
  const id = await create(greeting('Moved'));
  expect((await runnel(['export', id, '--out', 'a.json'], { cwd })).code).toBe(0);
  expect(await runnel(['export', id, '--out', 'a.json'], { cwd })).toMatchObject(printing(2, /exists/, 'stderr'));
  expect(JSON.parse((await runnel(['import', 'a.json', '--json'], { cwd })).stdout).items[0].document.nodes).toEqual(
    greeting('Moved').nodes,
  );
  await app.api('POST', `/workflows/${id}/publish`);
  await app.api('PUT', `/workflows/${id}`, { revision: 1, document: greeting('Moved', 'Later') });
  await runnel(['export', id, '--version', 'published', '--out', 'b.json'], { cwd });
  expect(readFileSync(join(cwd, 'b.json'), 'utf8')).toBe(readFileSync(join(cwd, 'a.json'), 'utf8'));
  const unwritable = ['export', 'Not looked up', '--out', 'no/c.json'];
  expect(await runnel(unwritable, { cwd })).toMatchObject(printing(2, /^no.c.json cannot be written/, 'stderr'));
  await runnel(['export', id, '--target', 'node', '--out', 'a.zip'], { cwd });
  expect(readFileSync(join(cwd, 'a.zip'), 'latin1')).toMatch(/^PK/);
});

test('listen forwards a delivery, and says where to go on from', async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const id = await app.publish(workflow({ hook: webhook() }));
  const { child: listener, printed } = await startListener(['listen', '--forward', receiver.url]);
  await fetch(`${app.url}/hooks/${id}/hook`, { method: 'POST', body: ' exact  bytes ' });
  await expect.poll(printed).toContain(`200 ${id}/hook`);
  expect(receiver.calls).toMatchObject([{ url: `/hooks/${id}/hook`, text: ' exact  bytes ' }]);
  listener.kill('SIGINT');
  expect([(await once(listener, 'close'))[0], printed()]).toEqual([0, expect.stringContaining('--cursor')]);
});

test('a wrong folder, lock or flag gets a message and no stack', async () => {
  const folder = scratchFolder();
  expect(await runnel(['validate', folder])).toMatchObject(printing(2, /^There is no .json file/, 'stderr'));
  const lock = join(folder, 'runnel.lock');
  writeFileSync(lock, 'null');
  expect(await runnel(['push', folder])).toMatchObject(printing(2, /^\S+runnel.lock cannot be read/, 'stderr'));
  expect(await runnel(['pull', lock])).toMatchObject(printing(2, /^\S+ is a file, not a folder\n$/, 'stderr'));
  expect(JSON.parse((await runnel(['runs', '--bogus', '--json'])).stdout).error.message).toMatch(/unknown option/);
});

test('an oversized body gets its refusal, not a broken connection', async () => {
  for (const path of ['/validate', '/workflows', '/validate'])
    await expect(app.api('POST', path, 'x'.repeat(12_000_000))).rejects.toThrow(/413 .*limit of 10 MB/);
});
