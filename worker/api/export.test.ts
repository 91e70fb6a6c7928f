import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { makeWorkspace } from '../testing/accounts.ts';
import { api, connect, create, ok, publish, save } from '../testing/app.ts';
import { node, post, set, workflow } from '../testing/documents.ts';
import { limits } from '../workflow/limits.ts';

async function filesOf(id, query = 'target=node') {
  const { status, bytes, text, headers } = await api('GET', `/workflows/${id}/export?${query}`);
  expect(status, text.slice(0, 300)).toBe(200);
  const entries = Object.entries(unzipSync(bytes)).map(([path, content]) => [path, strFromU8(content)]);
  return { files: Object.fromEntries(entries), headers };
}

async function refusalOf(document, target = 'node') {
  const { status, json } = await api('GET', `/workflows/${await create(document)}/export?target=${target}`);
  expect(status).toBe(422);
  return json.error.issues.map(({ node, message }) => `${node}: ${message}`);
}

const chainOf = (nodes, rest) => workflow(nodes, ['start', ...Object.keys(nodes)].join(' -> '), rest);

test('connections and variables become empty settings, and only those that are used', async () => {
  const connection = await connect('http-bearer', { baseUrl: 'https://private-host.test', token: 'private-token' });
  await ok('PUT', '/variables/exportedLimits', { value: { most: 'private-value' } });
  await ok('PUT', '/variables/exportedUnused', { value: 1 });
  const id = await create(chainOf({ send: post('/orders', '{{ vars.exportedLimits.most }}', { connection }) }));

  const { files } = await filesOf(id);
  expect(Object.values(files).join()).not.toContain('private-');
  expect(files['test/.env.example'].match(/^[^#\n].*/gm)).toEqual([
    expect.stringMatching(/^C_\w+_BASE_URL=$/),
    expect.stringMatching(/^C_\w+_TOKEN=$/),
    expect.stringMatching(/^C_\w+_TEST_PATH=$/),
    'VAR_EXPORTED_LIMITS=',
  ]);
  expect(files['test/vars.ts']).toContain("jsonFromEnv('VAR_EXPORTED_LIMITS')");
});

test.each(['../../etc/"passwd"\r\nX: y', 'CON', '日本語', ''])('the name %j gives safe file names', async (name) => {
  const id = await create(chainOf({ $: node('data/code', { code: 'return 1' }) }, { name }));
  const { files, headers } = await filesOf(id, 'target=cloudflare');
  expect(headers.get('content-disposition')).toMatch(/^attachment; filename="[a-z-]+-cloudflare\.zip"$/);
  expect(
    Object.keys(files).filter((path) => !/^[a-z-]+(\/\.?\w[\w.-]*)+$/.test(path) || /\bcon[./]/.test(path)),
  ).toEqual([]);
});

test('it exports the draft unless a version is named, and the published version of what that calls', async () => {
  const child = await publish(chainOf({ a: set('published child') }, { name: 'Child' }));
  await save(child, chainOf({ a: set('draft child') }, { name: 'Child' }));
  const calling = (input) => chainOf({ call: node('flow/run-workflow', { workflow: child, input }) });
  const id = await publish(calling('first'));
  await save(id, calling('second'));

  const { files } = await filesOf(id);
  expect(files['test/workflows/test.ts']).toContain("'second'");
  expect(files['test/workflows/child.ts']).toContain('published child');
  expect((await filesOf(id, 'target=node&version=1')).files['test/workflows/test.ts']).toContain("'first'");
});

test("another workspace's workflow can be neither exported nor included", async () => {
  const { headers } = await makeWorkspace();
  const { id } = await ok('POST', '/workflows', chainOf({ a: set('theirs') }), headers);
  await ok('POST', `/workflows/${id}/publish`, {}, headers);
  expect((await api('GET', `/workflows/${id}/export?target=node`)).status).toBe(404);
  expect(await refusalOf(chainOf({ call: node('flow/run-workflow', { workflow: id }) }))).toEqual([
    expect.stringContaining(`call: There is no published workflow "${id}"`),
  ]);
});

test('one refusal names every node that cannot be expressed', async () => {
  const document = chainOf({
    topic: node('topics/publish', { topic: 'orders' }),
    picked: node('flow/run-workflow', { workflow: '{{ trigger.which }}' }),
    shared: node('files/put', { name: 'a.txt', content: 'a', public: true }),
    breakout: node('data/code', { code: '}); process.exit(1); (function () {' }),
    sloppy: node('data/code', { code: 'with (input) return a' }),
    link: set('{{ run.url }}'),
    fine: set(1),
  });
  expect(await refusalOf(document)).toEqual([
    expect.stringMatching(/^topic: A topic's subscribers live in Runnel/),
    expect.stringMatching(/^picked: A template picks its workflow/),
    expect.stringMatching(/^shared: A public link needs Runnel/),
    expect.stringMatching(/^breakout: Its code closes a bracket/),
    expect.stringMatching(/^sloppy: Its code is not valid in a module/),
    expect.stringMatching(/^link: It reads run.url/),
  ]);
});

test('only Cloudflare refuses code that makes code', async () => {
  const document = chainOf({ made: node('data/code', { code: 'return new Function("return 1")()' }) });
  expect(await refusalOf(document, 'cloudflare')).toEqual([expect.stringMatching(/^made: Its code uses Function/)]);
  expect((await filesOf(await create(document))).files['test/code/test/made.js']).toContain('new Function');
});

test('loops nested past the limit are refused', async () => {
  const ids = Array.from({ length: limits.exportLoopDepth + 2 }, (_, index) => `l${index}`);
  const nodes = Object.fromEntries(ids.map((id) => [id, node('flow/loop', { items: [1] })]));
  const document = workflow(nodes, `start -> ${ids.join('.each -> ')}`);
  expect(await refusalOf(document)).toEqual([
    expect.stringContaining(`${ids.at(-1)}: It is inside more than the limit`),
  ]);
});

test('an invalid draft and an unknown target are refused', async () => {
  expect(await refusalOf(chainOf({ a: node('http/request') }))).toEqual([
    expect.stringMatching(/^a: "url" is required/),
  ]);
  const { status, text } = await api('GET', `/workflows/${await create(chainOf({}))}/export?target=python`);
  expect({ status, text }).toEqual({ status: 400, text: expect.stringContaining('workflow-sdk') });
});

test('what is left to connect is said by name', async () => {
  const hook = node('trigger/webhook', { idHeader: 'X-Id' });
  const nightly = node('trigger/schedule', { cron: '0 3 * * *' });
  const id = await create(workflow({ hook, nightly }, '', { settings: { limits: { concurrency: 1 } } }));
  expect((await ok('GET', `/workflows/${id}/code?target=cloudflare`)).notes).toEqual([
    expect.stringMatching(/"hook" is at \/hooks\/hook, and needs RUN_TOKEN. Nothing applies its delivery id header/),
    expect.stringMatching(/schedule "nightly" \(0 3 \* \* \*, UTC\)/),
    expect.stringMatching(/Nothing applies the limits/),
  ]);
});
