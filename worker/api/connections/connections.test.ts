import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { api, connect, listAll, ok, outputOf, tick } from '../../testing/app.ts';
import { set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { useSettings } from '../../testing/settings.ts';

const token = 'canary-51c0-connection';
const rowOf = (name) => env.DB.prepare('select * from connections where name = ?').bind(name).first();

async function bearer(answer) {
  const service = fakeService(answer);
  return { service, name: await connect('http-bearer', { baseUrl: service.url, token }) };
}

async function tokenSentBy({ name, service }) {
  await ok('POST', `/connections/${name}/test`);
  return service.calls.at(-1).headers.authorization.slice('Bearer '.length);
}

test('a secret is neither stored in the clear nor given back', async () => {
  const { name, service } = await bearer();
  const read = await ok('GET', `/connections/${name}`);
  expect(read).toEqual({
    name,
    type: 'http-bearer',
    status: 'ready',
    values: { baseUrl: service.url },
    updatedAt: expect.any(String),
  });
  expect(JSON.stringify([await rowOf(name), await listAll('/connections')])).not.toContain(token);
});

test('every type of connection has a secret, and says which', async () => {
  const types = await listAll('/connection-types');
  expect(types.map(({ type }) => type)).toEqual(
    expect.arrayContaining(['http-basic', 'postgres', 'slack', 'webhook-secret']),
  );
  expect(types.filter(({ fields }) => !Object.values(fields.properties).some(({ secret }) => secret))).toEqual([]);
});

test.each([
  [{ type: 'slak', values: {} }, /Did you mean "slack"/],
  [{ type: 'slack', values: { apiKey: token, baseURL: 'https://a.test' } }, /no field "baseURL"/],
  [{ type: 'http-bearer', values: { baseUrl: 'https://a.test' } }, /"token" is required/],
  [{ type: 'http-bearer', values: { baseUrl: 'https://u:p@a.test', token } }, /not secret/],
  [{ type: 'http-bearer', values: { baseUrl: 'https://a.test', token: 'x'.repeat(40_000) } }, /limit of 32 KB/],
])('bad values are refused: %#', async (body, message) => {
  expect((await api('POST', '/connections', { name: 'refused', ...body })).json.error.message).toMatch(message);
});

test('a change keeps the secret, until the secret would go somewhere new', async () => {
  const connection = await bearer();
  const path = `/connections/${connection.name}`;
  await ok('PUT', path, { values: { baseUrl: connection.service.url, testPath: '/me' } });
  expect(await tokenSentBy(connection)).toBe(token);

  const elsewhere = fakeService();
  const values = { baseUrl: elsewhere.url };
  for (const refused of [await api('PUT', path, { values }), await api('POST', `${path}/test`, { values })])
    expect([refused.status, refused.json.error.issues]).toEqual([
      400,
      [{ field: 'token', message: 'Enter "token" again' }],
    ]);
  expect(elsewhere.calls).toEqual([]);

  await ok('PUT', path, { values: { ...values, token: 'a-new-token' } });
  expect(await tokenSentBy({ ...connection, service: elsewhere })).toBe('a-new-token');
});

test('so does a change of the header that carries it, or a base URL that falls back to its default', async () => {
  const header = await connect('http-header', { baseUrl: 'https://a.test', name: 'x-key', value: token });
  const slack = await connect('slack', { baseUrl: 'https://a.test', apiKey: token });
  expect(
    (await api('PUT', `/connections/${header}`, { values: { baseUrl: 'https://a.test', name: 'referer' } })).status,
  ).toBe(400);
  expect((await api('PUT', `/connections/${slack}`, { values: {} })).status).toBe(400);
});

test('values can be tested before they are stored', async () => {
  const service = fakeService(({ headers }) => (headers.authorization === `Bearer ${token}` ? {} : 401));
  const tryToken = (token) =>
    ok('POST', '/connection-types/http-bearer/test', { values: { baseUrl: service.url, token } });
  expect(await tryToken(token)).toMatchObject({ ok: true });
  expect(await tryToken('wrong')).toEqual({ ok: false, message: expect.stringMatching(/answered 401/) });
});

test('options come from the service, masked, and only with a connection of the right type', async () => {
  const service = fakeService(() => ({ ok: true, channels: [{ id: 'C1', name: `a-${token}` }] }));
  const load = (connection, field = 'channel') =>
    api('POST', '/options', { type: 'slack/send-message', field, connection });
  const slack = await connect('slack', { baseUrl: service.url, apiKey: token });
  expect((await load(slack)).json.items).toEqual([
    { value: expect.any(String), label: expect.stringContaining('a-[secret]') },
  ]);
  const statuses = [await load((await bearer()).name), await load(undefined), await load(slack, 'constructor')];
  expect(statuses.map(({ status }) => status)).toEqual([400, 400, 404]);
});

test('rotation moves every connection to the newest key, after which the old one can go', async () => {
  const connection = await bearer();
  const old = env.RUNNEL_ENCRYPTION_KEY;
  async function rotateTo(keyring) {
    env.RUNNEL_ENCRYPTION_KEY = keyring;
    await expect.poll(() => ok('POST', '/encryption/rotate')).toEqual({ remaining: 0, unreadable: 0 });
  }

  useSettings({ RUNNEL_ENCRYPTION_KEY: `newer, ${old},` });
  expect(await tokenSentBy(connection)).toBe(token);
  try {
    await rotateTo(`newer,${old}`);
    env.RUNNEL_ENCRYPTION_KEY = 'newer';
    expect(await tokenSentBy(connection)).toBe(token);
  } finally {
    await rotateTo(`${old},newer`);
  }
});

test('the cron tick rotates by itself, and a connection whose key is lost can be entered again', async () => {
  const current = env.RUNNEL_ENCRYPTION_KEY;
  useSettings({ RUNNEL_ENCRYPTION_KEY: 'a former key' });
  const [moved, lost] = [await bearer(), await bearer()];
  env.RUNNEL_ENCRYPTION_KEY = current;
  expect((await api('POST', `/connections/${lost.name}/test`)).json.error.message).toMatch(/no longer holds/);
  expect(await ok('POST', '/encryption/rotate')).toEqual({ remaining: 0, unreadable: 2 });
  await ok('PUT', `/connections/${lost.name}`, { values: { baseUrl: lost.service.url, token: 'entered-again' } });

  await tick(Date.now(), { ...env, RUNNEL_ENCRYPTION_KEY: `${current},a former key` });
  expect([await tokenSentBy(moved), await tokenSentBy(lost)]).toEqual([token, 'entered-again']);
});

test('variables keep their types in templates, and can be changed and deleted', async () => {
  const read = () =>
    outputOf(workflow({ a: set('{{ [vars.quota, vars.team ?? null] }}') }, 'start -> a', { output: '{{ steps.a }}' }));
  await ok('PUT', '/variables/quota', { value: 1 });
  await ok('PUT', '/variables/quota', { value: { perDay: 5 } });
  await ok('PUT', '/variables/team', { value: '{{ 1 + 1 }}' });
  expect(await read()).toEqual([{ perDay: 5 }, '{{ 1 + 1 }}']);

  await ok('DELETE', '/variables/team');
  expect(await read()).toEqual([{ perDay: 5 }, null]);
  expect(await listAll('/variables')).toContainEqual({
    name: 'quota',
    value: { perDay: 5 },
    updatedAt: expect.any(String),
  });
  await ok('DELETE', '/variables/quota');
});

test.each([
  ['a-b', { value: 1 }, 400],
  ['__proto__', { value: 1 }, 400],
  ['empty', {}, 400],
  ['huge', { value: 'x'.repeat(40_000) }, 413],
])('the variable %s is refused', async (name, body, status) => {
  expect((await api('PUT', `/variables/${name}`, body)).status).toBe(status);
});
