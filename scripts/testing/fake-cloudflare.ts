// One Cloudflare account behind its REST API, on loopback, for the real wrangler to deploy to.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { DatabaseSync } from 'node:sqlite';
import { buffer } from 'node:stream/consumers';
import { Hono } from 'hono';
import { onTestFinished } from 'vitest';

export const TOKEN = 'a-token-for-tests';
const ok = (result, more = {}) => Response.json({ success: true, errors: [], messages: [], result, ...more });

class Refusal extends Error {
  constructor(status, code, message) {
    super(message);
    Object.assign(this, { status, code });
  }
}

function refuse(status, code, message) {
  throw new Refusal(status, code, message);
}

export function newDatabase(name) {
  return { name, uuid: crypto.randomUUID(), sqlite: new DatabaseSync(':memory:') };
}

export function newWorker(bindings = []) {
  return { bindings, classes: [], crons: [], subdomain: { enabled: false, previews_enabled: false } };
}

function databaseRoutes(state) {
  const app = new Hono();
  const describe = ({ name, uuid }) => ({ name, uuid });
  const find = (c) =>
    state.databases.find(({ uuid }) => uuid === c.req.param('id')) ??
    refuse(404, 7404, 'The database could not be found');
  app.get('/', (c) => ok(state.databases.filter(({ name }) => name.includes(c.req.query('name') ?? '')).map(describe)));
  app.post('/', async (c) => {
    const { name } = await c.req.json();
    if (state.databases.some((database) => database.name === name))
      refuse(400, 7502, 'A database with that name already exists');
    state.databases.push(newDatabase(name));
    return ok(describe(state.databases.at(-1)));
  });
  app.get('/:id', (c) => ok(describe(find(c))));
  app.post('/:id/query', async (c) => {
    const [{ sqlite }, { sql }] = [find(c), await c.req.json()];
    sqlite.exec('BEGIN');
    try {
      const results = /^\s*select/i.test(sql) ? sqlite.prepare(sql).all() : (sqlite.exec(sql) ?? []);
      sqlite.exec('COMMIT');
      return ok([{ results, success: true, meta: { duration: 1 } }]);
    } catch (error) {
      sqlite.exec('ROLLBACK');
      refuse(400, 7500, `${error.message}: SQLITE_ERROR`);
    }
  });
  return app;
}

function bucketRoutes(state) {
  const app = new Hono();
  app.use((_, next) =>
    state.buckets ? next() : refuse(403, 10_042, 'Please enable R2 through the Cloudflare Dashboard.'),
  );
  app.get('/:name', (c) => {
    const name = c.req.param('name');
    return state.buckets.includes(name) ? ok({ name }) : refuse(404, 10_006, 'The specified bucket does not exist.');
  });
  app.post('/', async (c) => {
    const { name } = await c.req.json();
    if (state.buckets.includes(name)) refuse(409, 10_004, 'The bucket you tried to create already exists');
    state.buckets.push(name);
    return ok({ name });
  });
  return app;
}

async function readUpload(c) {
  const form = await c.req.formData();
  const metadata = JSON.parse(form.get('metadata'));
  return form.has(metadata.main_module) ? metadata : refuse(400, 10_021, 'No such module');
}

/** An upload replaces every binding but those of the kinds that it asks to keep. */
function applyUpload(state, worker, metadata) {
  if (!state.subdomain) refuse(403, 10_063, 'You need a workers.dev subdomain in order to proceed.');
  if (metadata.limits) refuse(400, 100_328, 'CPU limits are not supported for the Free plan.');
  const { migrations, keep_bindings: keptKinds = [] } = metadata;
  if (migrations && migrations.old_tag !== worker.migrationTag)
    refuse(412, 10_079, 'Migration tag precondition failed');
  const classes = [...worker.classes, ...(migrations?.steps ?? []).flatMap((step) => step.new_sqlite_classes ?? [])];
  const bindings = metadata.bindings.map((binding) =>
    binding.type === 'inherit'
      ? (worker.bindings.find(({ name }) => name === binding.name) ?? refuse(400, 10_057, 'Nothing to inherit'))
      : binding,
  );
  for (const { type, id, bucket_name, class_name } of bindings) {
    if (type === 'd1' && !state.databases.some(({ uuid }) => uuid === id)) refuse(400, 10_181, 'D1 database not found');
    if (type === 'r2_bucket' && !state.buckets.includes(bucket_name)) refuse(400, 10_085, 'R2 bucket not found');
    if (class_name && !classes.includes(class_name)) refuse(400, 10_061, `No migration creates ${class_name}`);
  }
  const isReplaced = ({ name }) => bindings.some((binding) => binding.name === name);
  const kept = worker.bindings.filter((binding) => keptKinds.includes(binding.type) && !isReplaced(binding));
  const migrationTag = migrations?.new_tag ?? worker.migrationTag;
  return { ...worker, bindings: [...kept, ...bindings], classes, migrationTag };
}

function workerRoutes(state) {
  const app = new Hono();
  const find = (c) =>
    state.workers[c.req.param('name')] ?? refuse(404, 10_007, 'This Worker does not exist on your account.');
  const script = (name) => ({ id: name, tag: `tag-of-${name}`, migration_tag: state.workers[name].migrationTag });
  const withoutValue = (binding) => (binding.type === 'secret_text' ? { ...binding, text: undefined } : binding);

  app.get('/subdomain', () =>
    state.subdomain ? ok({ subdomain: state.subdomain }) : refuse(404, 10_007, 'This account has no subdomain'),
  );
  app.get('/domains', (c) => ok(state.domains.filter(({ service }) => service === c.req.query('service'))));
  app.get('/scripts', () => ok(Object.keys(state.workers).map(script)));
  app.get('/services/:name', (c) => {
    find(c);
    const deployed = { ...script(c.req.param('name')), last_deployed_from: 'wrangler' };
    return ok({ default_environment: { environment: 'production', script: deployed } });
  });
  app.get('/workers/:name', (c) => ok({ subdomain: find(c).subdomain }));
  app.get('/scripts/:name/settings', (c) => ok({ bindings: find(c).bindings.map(withoutValue) }));
  app.get('/scripts/:name/secrets', (c) =>
    ok(
      find(c)
        .bindings.filter(({ type }) => type === 'secret_text')
        .map(withoutValue),
    ),
  );
  app.get('/scripts/:name/deployments', (c) => find(c) && ok({ deployments: [] }));
  app.get('/scripts/:name/subdomain', (c) => ok(find(c).subdomain));
  app.post('/scripts/:name/subdomain', async (c) => {
    const { enabled, previews_enabled = enabled } = await c.req.json();
    return ok(Object.assign(find(c).subdomain, { enabled, previews_enabled }));
  });
  app.get('/scripts/:name/schedules', (c) => ok({ schedules: find(c).crons.map((cron) => ({ cron })) }));
  app.put('/scripts/:name/schedules', async (c) => {
    find(c).crons = (await c.req.json()).map(({ cron }) => cron);
    return ok({ schedules: [] });
  });
  // No buckets of files to send: the account has every asset already.
  app.post('/scripts/:name/assets-upload-session', () => ok({ jwt: 'assets-are-complete', buckets: [] }));
  app.put('/scripts/:name', async (c) => {
    const name = c.req.param('name');
    state.workers[name] = applyUpload(state, state.workers[name] ?? newWorker(), await readUpload(c));
    return ok({ ...script(name), deployment_id: crypto.randomUUID().replaceAll('-', ''), startup_time_ms: 1 });
  });

  // An upgrade with no new Durable Object class goes up as a version, which a deployment then makes live.
  const versions = new Map();
  app.post('/scripts/:name/versions', async (c) => {
    const [id, metadata] = [crypto.randomUUID(), await readUpload(c)];
    if (metadata.migrations) refuse(400, 10_211, 'A version cannot hold a Durable Object migration');
    versions.set(id, applyUpload(state, find(c), metadata));
    return ok({ id, resources: { script: { etag: id } }, startup_time_ms: 1 });
  });
  app.post('/scripts/:name/deployments', async (c) => {
    const [{ version_id }] = (await c.req.json()).versions;
    state.workers[c.req.param('name')] = versions.get(version_id) ?? refuse(404, 100_146, 'No such version');
    return ok({ id: crypto.randomUUID() });
  });
  app.patch('/scripts/:name/script-settings', (c) => find(c) && ok({}));
  return app;
}

function routes(state) {
  const app = new Hono();
  app.onError(({ status = 500, code, message }) =>
    Response.json({ success: false, errors: [{ code, message }], result: null }, { status }),
  );
  app.notFound((c) => {
    state.unknownCalls.push(`${c.req.method} ${c.req.path}`);
    refuse(404, 7003, 'No route for that URI');
  });
  app.use(async (c, next) => {
    const call = `${c.req.method} ${c.req.path}`;
    const isForbidden = c.req.header('authorization') !== `Bearer ${TOKEN}` || state.forbidden?.test(call);
    if (isForbidden) refuse(403, 10_000, 'Authentication error');
    if (state.failing?.test(call)) refuse(400, 10_013, 'An unknown error has occurred');
    await next();
  });
  app.get('/accounts', () => ok(state.accounts));
  app.route('/accounts/a1/d1/database', databaseRoutes(state));
  app.route('/accounts/a1/r2/buckets', bucketRoutes(state));
  app.route('/accounts/a1/workers', workerRoutes(state));
  return app;
}

/** `failing` and `forbidden` are patterns over "METHOD /path". `buckets: null` is an account without R2. */
export async function startFakeCloudflare(changes = {}) {
  const state = {
    accounts: [{ id: 'a1', name: 'Main account' }],
    subdomain: 'example',
    databases: [],
    buckets: [],
    workers: {},
    domains: [],
    unknownCalls: [],
    ...changes,
  };
  const app = routes(state);
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const body = method === 'GET' ? undefined : await buffer(incoming);
    const response = await app.request(incoming.url, { method, headers, body });
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { state, url: `http://127.0.0.1:${server.address().port}` };
}
