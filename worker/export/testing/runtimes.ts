import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { parseEnv } from 'node:util';
import { build } from 'esbuild';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { expect, vi } from 'vitest';
import { unstable_getMiniflareWorkerOptions } from 'wrangler';
import { binary, execute } from './projects.ts';
import '../../../scripts/environment/no-telemetry.ts';

// Each runtime is started once for many exports, and gives `run(folder, { input, events, hook })`.

export const RUN_TOKEN = 'a-token-for-tests';

export const readReply = async (response) => ({
  status: response.status,
  type: response.headers.get('content-type'),
  own: response.headers.get('x-shop'),
  body: await response.text(),
});

export const hookRequest = ({ body }) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

function startNode(_workspace, _folders, env) {
  async function run(folder, { input = {}, events, hook }) {
    const json = JSON.stringify(hook ? { method: 'POST', path: '/', headers: {}, query: {}, body: hook.body } : input);
    const lines = events?.map(([event, payload]) => `${JSON.stringify({ event, payload })}\n`).join('');
    const parameters = ['main.ts', ...(hook ? ['--trigger', hook.trigger] : []), ...(events ? [json] : [])];
    const { code, stdout, stderr } = await execute(process.execPath, parameters, {
      cwd: folder,
      env,
      stdin: lines ?? json,
    });
    if (code !== 0) return { status: 'failed', error: stderr.trim() };
    if (!hook) return { status: 'succeeded', output: JSON.parse(stdout) };
    const { body, ...init } = JSON.parse(/^Response: (.*)$/m.exec(stderr)[1]);
    return { status: 'succeeded', reply: await readReply(new Response(body, init)) };
  }
  return { run, stop() {} };
}

function overHttp(request) {
  async function run(folder, { input = {}, events = [], hook }) {
    async function api(method, path, body) {
      const headers = { authorization: `Bearer ${RUN_TOKEN}` };
      const response = await request(folder, path, { method, headers, body: JSON.stringify(body) });
      if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
      return response.json();
    }
    if (hook)
      return {
        status: 'succeeded',
        reply: await readReply(await request(folder, `/hooks/${hook.trigger}`, hookRequest(hook))),
      };
    const { id } = await api('POST', '/runs', input);
    for (const [name, payload] of events) await api('POST', `/runs/${id}/events/${encodeURIComponent(name)}`, payload);
    const { status, output, error } = await api('GET', `/runs/${id}?wait=110`);
    return { status, output, error: error?.message };
  }
  return { run, request };
}

async function startCloudflare(_workspace, folders, env) {
  const workers = [];
  for (const folder of folders) {
    const { workerOptions, main } = unstable_getMiniflareWorkerOptions(join(folder, 'wrangler.jsonc'));
    const { modulesRules: _rules, workflows, ...options } = workerOptions;
    const outfile = join(folder, 'bundle.js');
    await build({
      entryPoints: [main],
      outfile,
      bundle: true,
      format: 'esm',
      conditions: ['workerd', 'worker'],
      external: ['cloudflare:*', 'node:*'],
    });
    const name = basename(folder);
    workers.push({
      ...options,
      name,
      // Exports may share a name, and here they share an account.
      workflows: { WORKFLOW: { ...workflows.WORKFLOW, name } },
      modules: [{ type: 'ESModule', path: outfile }],
      modulesRoot: folder,
      bindings: { ...env, RUN_TOKEN },
    });
  }
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({ workers, host: '127.0.0.1', cf: false, handleStructuredLogs() {} }),
  );
  await miniflare.ready;
  const request = async (folder, path, init) =>
    (await miniflare.getWorker(basename(folder))).fetch(`http://export.test${path}`, init);
  return { ...overHttp(request), stop: () => miniflare.dispose() };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** One Nitro app holds all the exports, and a header picks one. */
async function startWorkflowSdk(workspace, folders, env) {
  const names = folders.map((folder) => basename(folder));
  const config = {
    modules: ['workflow/nitro'],
    routes: { '/**': './main.ts' },
    buildDir: '.nitro',
    workflow: { dirs: names.map((name) => `${name}/workflows`) },
  };
  const main = `${names.map((name, index) => `import app${index} from './${name}/main.ts';`).join('\n')}
    const apps = { ${names.map((name, index) => `'${name}': app${index}`)} };
    export default { fetch: (request) => apps[request.headers.get('x-export')].fetch(request) };`;
  const cwd = workspace.write(basename(dirname(folders[0])), [
    ['package.json', '{ "type": "module" }'],
    ['nitro.config.ts', `export default ${JSON.stringify(config)};`],
    ['main.ts', main],
  ]);

  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  // With its address given, the local queue does not look for the server's port.
  const example = parseEnv(readFileSync(join(folders[0], '.env.example'), 'utf8'));
  const settings = { ...example, ...env, RUN_TOKEN, HOST: '127.0.0.1', PORT: port, WORKFLOW_LOCAL_BASE_URL: origin };
  const outside = { NODE_ENV: 'production', TEST: '', DO_NOT_TRACK: '1', WORKFLOW_TARGET_WORLD: 'local' };
  const built = await execute(binary('nitro'), ['build'], { cwd, env: { ...settings, ...outside } });
  if (built.code !== 0) throw new Error(`nitro build failed: ${built.stdout}${built.stderr}`);

  const server = spawn(process.execPath, ['.output/server/index.mjs'], {
    cwd,
    env: { ...process.env, ...settings, ...outside },
  });
  let log = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (log += chunk));
  const stop = () => server.kill('SIGKILL');
  await vi
    .waitFor(() => expect(log).toContain(origin), { timeout: 60_000 })
    .catch((error) => {
      stop();
      throw error;
    });
  const request = (folder, path, init = {}) =>
    fetch(origin + path, { ...init, headers: { ...init.headers, 'x-export': basename(folder) } });
  return { ...overHttp(request), stop };
}

export const runtimes = { node: startNode, cloudflare: startCloudflare, 'workflow-sdk': startWorkflowSdk };
