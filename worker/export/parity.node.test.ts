import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { startInstance } from '../../scripts/testing/instance.ts';
import { randomWorkflow } from '../engine/testing/random-workflow.ts';
import { node, post, set, workflow } from '../testing/documents.ts';
import { builtins } from '../workflow/builtins/index.ts';
import { parseTemplate } from '../workflow/template/parse.ts';
import { cases, connectionsAt, ENVIRONMENT, VARIABLES } from './testing/cases.ts';
import { comparable } from './testing/comparable.ts';
import { startMock } from './testing/mock.ts';
import { execute, makeWorkspace } from './testing/projects.ts';
import { DATA, randomExpression } from './testing/random-expression.ts';
import { hookRequest, RUN_TOKEN, readReply, runtimes } from './testing/runtimes.ts';

// The real app runs each workflow and exports it. Each export then has to make the same calls, with the same result.

const SEEDS = 60;
const STARTING_MS = 600_000;
const examples = Object.entries(cases).map(([name, example], index) => ({ name, path: `case${index}`, ...example }));
const workspace = makeWorkspace();
let app;
let mock;

async function runOnEngine({ id, input = {}, events = [], hook }) {
  if (hook) {
    const response = await fetch(`${app.url}/hooks/${id}/${hook.trigger}`, hookRequest(hook));
    return { status: 'succeeded', reply: await readReply(response) };
  }
  const run = await app.api('POST', `/workflows/${id}/runs`, { input });
  for (const [name, payload] of events) {
    const [, step] = /^approval:(.*)/.exec(name) ?? [];
    const path = `/runs/${run.id}/${step ? `steps/${encodeURIComponent(step)}/decision` : `events/${name}`}`;
    const isAsked = async () => (await app.api('GET', '/approvals')).items.some(({ key }) => key === step);
    if (step) await vi.waitUntil(isAsked, { timeout: 60_000 });
    await app.api('POST', path, payload);
  }
  const { status, output, error } = await app.api('GET', `/runs/${run.id}?wait=110`);
  return error ? { status, error: `${error.node}: ${error.message}` } : { status, output };
}

/** Opens the link that the workflow sent, as a browser would, and approves. */
async function followLink({ path }, request) {
  const { pathname } = new URL((await mock.arrival(`${path}/ask`)).json.link);
  const form = { method: 'POST', headers: { 'content-type': 'application/x-www-form-urlencoded' } };
  const forged = pathname.replace(/[^/]{4}(?=[^/]*$)/, 'aaaa');
  expect((await request(forged, { ...form, body: 'approved=false' })).status).toBe(404);
  expect(await (await request(pathname)).text()).toContain('Approve');
  expect((await request(pathname, { ...form, body: 'approved=true&comment=Go+on' })).status).toBe(200);
}

async function observe(example, run, request) {
  const [result] = await Promise.all([run(), example.followsLink && followLink(example, request)]);
  // A run goes on after its reply.
  if (example.hook) await mock.arrival(`${example.path}/log`);
  return { ...comparable(result), calls: mock.take(example.path, { inAnyOrder: example.racing }) };
}

beforeAll(async () => {
  [app, mock] = await Promise.all([startInstance(), startMock()]);
  for (const connection of connectionsAt(mock.url)) await app.api('POST', '/connections', connection);
  for (const [name, value] of Object.entries(VARIABLES)) await app.api('PUT', `/variables/${name}`, { value });
  for (const example of examples) {
    const url = `${mock.url}/${example.path}`;
    const ids = {};
    for (const [name, document] of Object.entries(example.called ?? {})) ids[name] = await app.publish(document(url));
    example.written = example.document(url, ids);
    example.id = await app.publish(example.written);
  }
  await Promise.all(
    examples.map(async (example) => {
      // An example that the engine's admin key cannot drive says itself what is expected.
      example.expected ??= await observe(
        example,
        () => runOnEngine(example),
        (path, init) => fetch(app.url + path, init),
      );
    }),
  );
}, STARTING_MS);

afterAll(async () => {
  mock?.stop();
  await app?.stop();
  workspace.remove();
});

test('the cases cover every flow node, and end as they are meant to', () => {
  const used = examples.flatMap(({ written }) => written.nodes.map(({ type }) => type));
  expect([...builtins.keys()].filter((type) => type.startsWith('flow/') && !used.includes(type))).toEqual([]);
  for (const { name, expected, status = 'succeeded' } of examples)
    expect(expected.status, `${name}: ${expected.error}`).toBe(status);
});

describe.each(Object.keys(runtimes))('the %s target', (target) => {
  // A script has no address to link to, which export.test.ts shows it to refuse.
  const supported = examples.filter(({ followsLink }) => target !== 'node' || !followsLink);
  const folders = new Map();
  let runtime;

  beforeAll(async () => {
    for (const { id, path } of supported)
      folders.set(path, await workspace.download(app, id, target, `${target}/${path}`));
    // The SDK goes on only when all the steps in flight have ended, so none can wait for a later one.
    mock.holdsForOthers = target !== 'workflow-sdk';
    runtime = await runtimes[target](workspace, [...folders.values()], ENVIRONMENT(mock.url));
  }, STARTING_MS);

  afterAll(() => runtime?.stop());

  test('type-checks', async () => {
    expect(await workspace.typeErrors([...folders.values()])).toBe('');
  });

  test.each(supported)('runs $name as the engine does', async (example) => {
    const folder = folders.get(example.path);
    const request = (path, init) => runtime.request(folder, path, init);
    expect(await observe(example, () => runtime.run(folder, example), request)).toEqual(example.expected);
  });

  test.runIf(target !== 'node')('refuses a caller without the token, and bad requests', async () => {
    const headers = { authorization: `Bearer ${RUN_TOKEN}` };
    const statusOf = async (path, init) => (await runtime.request(folders.get('case0'), path, init)).status;
    expect(await statusOf('/runs', { method: 'POST' })).toBe(401);
    expect(await statusOf('/runs', { method: 'POST', headers, body: '{"a":' })).toBe(400);
    expect(await statusOf('/runs?trigger=nobody', { method: 'POST', headers })).toBe(400);
    expect(await statusOf('/runs/no-such-run', { headers })).toBe(404);
  });

  test.runIf(target === 'node')('names what is wrong with its input or its settings', async () => {
    const run = (path, parameter) => execute(process.execPath, ['main.ts', parameter], { cwd: folders.get(path) });
    expect(await run('case0', '{"a":')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('JSON is not valid'),
    });
    expect(await run('case0', '{}')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('VAR_THRESHOLD is not set'),
    });
    const stderr = expect.stringContaining('The connection "shop-api" is not set up');
    expect(await run('services', '{}')).toMatchObject({ code: 1, stdout: '', stderr });
  });
});

test('seeded random graphs run on Node as they do on the engine', { timeout: STARTING_MS }, async () => {
  const first = Number(process.env.FIRST_SEED ?? 0);
  const ids = [];
  for (let seed = first; seed < first + SEEDS; seed++) {
    const json = JSON.stringify(randomWorkflow(seed, 12))
      .replaceAll(/https:\/\/service.test\/(\w+)/g, `${mock.url}/random/$1?seed=${seed}`)
      .replaceAll(/"\d[smhd]"/g, '"1ms"');
    const { output, ...document } = JSON.parse(json);
    ids.push(await app.publish(seed % 3 === 0 ? document : { ...document, output }));
  }
  const all = node('flow/run-sequence', { workflows: ids, continueOnFailure: true });
  const id = await app.publish(workflow({ all }, 'start -> all', { output: '{{ steps.all }}' }));
  const folder = await workspace.download(app, id, 'node', 'random');

  // Which of several failures is reported depends on the order of the branches, so errors are not compared.
  const observeAll = async (result) => ({
    ...comparable(result, ['error']),
    calls: mock.take('random', { inAnyOrder: true, varying: ['error'] }),
  });
  const expected = await observeAll(await runOnEngine({ id }));
  const actual = await observeAll(await runtimes.node().run(folder, {}));
  expect(await workspace.typeErrors([folder])).toBe('');
  expect(actual).toEqual(expected);
  expect(Math.min(expected.output.succeeded, expected.output.failed)).toBeGreaterThan(3);
  expect(expected.calls.length).toBeGreaterThan(SEEDS);
});

function parses(template) {
  try {
    return parseTemplate(template).alone;
  } catch {
    return false;
  }
}

test('seeded random expressions compile, and give on Node what they give on the engine', async () => {
  const first = Number(process.env.FIRST_SEED ?? 0);
  const templates = Array.from({ length: 450 }, (_, seed) => `{{ ${randomExpression(first + seed)} }}`).filter(parses);
  const trials = templates.flatMap((template, index) => [
    [`value${index}`, set({ template: template.slice(2, -2), value: template }, { onError: 'continue' })],
    [`test${index}`, node('flow/condition', { if: template }, { onError: 'continue' })],
  ]);
  const nodes = {
    call: post(`${mock.url}/expressions/call`),
    list: node('data/sort', { items: '{{ trigger.items }}', by: 'n' }),
    failed: node('flow/fail', { message: 'no' }, { onError: 'continue' }),
    check: node('flow/condition', { if: true }),
    skipped: post(`${mock.url}/expressions/skipped`),
    ready: set(1),
    ...Object.fromEntries(trials),
  };
  const chains = 'start -> call -> list -> failed -> check, check.false -> skipped -> ready, check.true -> ready';
  const id = await app.publish(workflow(nodes, [chains, ...trials.map(([name]) => `ready -> ${name}`)].join()));
  const folder = await workspace.download(app, id, 'node', 'expressions');

  const expected = await runOnEngine({ id, input: DATA });
  const actual = await runtimes.node(workspace, [], ENVIRONMENT(mock.url)).run(folder, { input: DATA });
  expect(await workspace.typeErrors([folder])).toBe('');
  // The two JavaScript engines word their errors differently.
  expect(comparable(actual, ['error'])).toEqual(comparable(expected, ['error']));
  expect(Object.values(expected.output).filter(({ error }) => !error).length).toBeGreaterThan(templates.length);
});
