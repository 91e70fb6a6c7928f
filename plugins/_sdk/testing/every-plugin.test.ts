import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { connect, ok, run, send, stepsOf } from '../../../worker/testing/app.ts';
import { node, workflow } from '../../../worker/testing/documents.ts';
import { fakeService } from '../../../worker/testing/service.ts';
import { plugins } from '../../index.ts';
import { ActionError, connectionTypesOf, z } from '../index.ts';
import { createStep, reply, TEST_KEY, TEST_URL, testConnection, toResponse } from './kit.ts';
import { jsonSchemaOf, sampleAnswer, sampleForm } from './samples.ts';

/** A plugin's `testing/answers.ts` gives, by slug, what the service answers when that action succeeds. */
const answerFiles = import.meta.glob('../../*/testing/answers.ts', { eager: true });
const answersOf = (plugin) => answerFiles[`../../${plugin.name}/testing/answers.ts`]?.answers ?? {};

const fieldsOf = (schema) => Object.entries(jsonSchemaOf(schema).properties ?? {});
const isService = (type) => type?.fields !== undefined && fieldsOf(type.fields).some(([name]) => name === 'baseUrl');

function valuesFor(type, baseUrl = TEST_URL) {
  const secrets = fieldsOf(type.fields).filter(([, field]) => field.secret && field.type === 'string');
  return { ...sampleForm(type.fields), ...Object.fromEntries(secrets.map(([name]) => [name, TEST_KEY])), baseUrl };
}

/** An OAuth connection is consented to, at a provider whose every access token is the test's key. */
async function connectTo(type, service) {
  const values = valuesFor(type, service.url);
  if (!type.oauth) return connect(type.type, values);
  const provider = fakeService(() => ({ access_token: TEST_KEY, refresh_token: 'a-refresh-token' }));
  const name = await connect(type.type, { ...values, tokenUrl: provider.url });
  const asked = new URL((await ok('POST', `/connections/${name}/authorize`)).url).searchParams;
  await send(`${asked.get('redirect_uri')}?code=a-code&state=${asked.get('state')}`);
  return name;
}

function describesItself(plugin, action) {
  const fields = fieldsOf(action.input);
  const names = fields.map(([name]) => name);

  test('has a slug, words, and schemas that the editor can use', () => {
    expect(action.slug).toMatch(/^[a-z0-9]+(-[a-z0-9]+)*$/);
    expect([action.label, action.description]).not.toContain('');
    expect(fields.filter(([, field]) => !field.title).map(([name]) => name)).toEqual([]);
    expect(names).toEqual(expect.arrayContaining(fields.flatMap(([, field]) => Object.keys(field.showWhen ?? {}))));
    expect(() => z.fromJSONSchema(jsonSchemaOf(action.input))).not.toThrow();
    const own = connectionTypesOf(action).filter((type) => !('models' in type));
    expect(plugin.connections ?? []).toEqual(expect.arrayContaining(own));
  });

  test('loads choices for its remote selects, and displays parts that its output has', () => {
    // One inside a list or an object takes the choices of the field that holds it.
    const selects = fields
      .filter(([, field]) => JSON.stringify(field).includes('"remote-select"'))
      .map(([name]) => name);
    expect(Object.keys(action.options ?? {}).sort()).toEqual(selects.sort());
    const displayed = (action.display ?? []).flatMap(({ path }) => path?.split('.')[0] ?? []);
    expect(fieldsOf(action.output).map(([name]) => name)).toEqual(expect.arrayContaining(displayed));
  });
}

function callsItsService(plugin, action) {
  const input = sampleForm(action.input);
  const stepWith = (answer) => createStep(action, { connection: valuesFor(action.connection), answer });

  async function runInEngine(answer) {
    const service = fakeService(answer);
    const connection = await connectTo(action.connection, service);
    const step = node(`${plugin.name}/${action.slug}`, input, { connection, retry: { attempts: 2, delay: '1ms' } });
    const finished = await run(workflow({ step }, 'start -> step'));
    return { finished, steps: await stepsOf(finished), calls: service.calls };
  }

  test.each([
    [401, {}, { retry: false }],
    [429, { 'retry-after': '7' }, { retry: true, retryAfterMs: 7000 }],
    [500, {}, { retry: true }],
  ])('knows whether to try again after a %i', async (status, headers, verdict) => {
    const step = stepWith(reply(status, {}, headers));
    await expect(step.run(input)).rejects.toMatchObject({ name: 'ActionError', status, ...verdict });
    expect(step.calls).toHaveLength(1);
  });

  test.each([200, 502])('quotes a %i that is not JSON', async (status) => {
    const page = new Response('<h1>Down for repairs</h1>', { status, headers: { 'content-type': 'text/html' } });
    await expect(stepWith(page).run(input)).rejects.toMatchObject({
      message: expect.stringContaining('Down for repairs'),
      retry: status === 502,
    });
  });

  test('fails clearly on JSON of another shape', async () => {
    await expect(stepWith('surprise').run(input)).rejects.toBeInstanceOf(ActionError);
  });

  test('keeps its key out of a run, though the service echoes it', async () => {
    const { finished, steps, calls } = await runInEngine(({ url, headers }) => reply(401, { url, headers }));
    expect([finished.status, calls.length]).toEqual(['failed', 1]);
    expect(finished.error.message).toContain('[secret]');
    expect(JSON.stringify([finished, steps])).not.toContain(TEST_KEY);
  });

  /** Without answers of the plugin's own, samples of whatever the action asks `http.json` for. */
  async function sampledAnswers() {
    const answers = [];
    const json = async (_, schema) => schema.parse(answers[answers.push(sampleAnswer(schema)) - 1]);
    const spy = {
      ...action,
      run: (values, context) => action.run(values, { ...context, http: { ...context.http, json } }),
    };
    await createStep(spy, { connection: valuesFor(action.connection) }).run(input);
    return (_, count) => answers[count - 1] ?? {};
  }

  test('gives output that matches its schema, in a real run', async () => {
    const answer = answersOf(plugin)[action.slug] ?? (await sampledAnswers());
    const { finished, steps } = await runInEngine((call, count) =>
      toResponse(answer, { ...call, path: call.url.pathname, body: call.json }, count),
    );
    expect(finished.error).toBeNull();
    // Parsing drops keys that the schema lacks, so those show too.
    expect(action.output.parse(steps.step.output)).toEqual(steps.step.output);
  });
}

describe.each(plugins.map((plugin) => [plugin.name, plugin]))('%s', (_, plugin) => {
  const { actions = [], connections = [] } = plugin;

  test('has a name, and no slug or connection type that is taken', () => {
    expect(plugin.name).toMatch(/^[a-z0-9]+(-[a-z0-9]+)*$/);
    expect(new Set(actions.map(({ slug }) => slug)).size).toBe(actions.length);
    const others = plugins.filter((other) => other !== plugin).flatMap((other) => other.connections ?? []);
    expect(connections.filter(({ type }) => others.some((other) => other.type === type))).toEqual([]);
  });

  test.skipIf(!plugin.icon)('has an icon that is a small SVG and loads nothing', () => {
    expect(XMLValidator.validate(plugin.icon)).toBe(true);
    expect(plugin.icon).toMatch(/^<svg [^>]*xmlns="http:\/\/www\.w3\.org\/2000\/svg"/);
    expect(plugin.icon).toMatch(/viewBox=/);
    expect(plugin.icon).not.toMatch(/<script|href=|\son\w+=/);
    expect(plugin.icon.length).toBeLessThan(4096);
  });

  for (const type of connections.filter((candidate) => isService(candidate) && candidate.test)) {
    test(`the test of a ${type.type} connection fails when the key is refused`, async () => {
      const refused = testConnection(type, { connection: valuesFor(type), answer: reply(401, {}) });
      await expect(refused).rejects.toMatchObject({ status: 401 });
    });
  }

  for (const action of actions) {
    describe(action.slug, () => {
      describesItself(plugin, action);
      if (isService(action.connection)) callsItsService(plugin, action);
    });
  }
});
