import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { paths } from '../environment/paths.ts';

/** The app as `npm start` serves it, in a process group of its own, on a free port and a new data folder. */
export async function startInstance({
  env = {},
  script = 'scripts/start.ts',
  words = [],
  cwd = paths.root,
  data = mkdtempSync(join(tmpdir(), 'runnel-test-')),
} = {}) {
  const key = randomUUID();
  let child;

  const instance = {
    data,
    key,
    url: '',
    /** The link that it printed. */
    link: '',
    log: '',
    pid: () => child.pid,

    async boot() {
      const port = instance.url ? new URL(instance.url).port : '0';
      child = spawn(process.execPath, [script, ...words, '--port', port, '--data', data], {
        cwd,
        env: { ...process.env, RUNNEL_ADMIN_KEY: key, RUNNEL_RESTART_AT_MB: 'off', ...env },
        detached: true,
      });
      const from = instance.log.length;
      instance.link = await new Promise((resolve, reject) => {
        child.once('exit', () => reject(new Error(`The app exited: ${instance.log}`)));
        for (const stream of [child.stdout, child.stderr]) {
          stream.on('data', (chunk) => {
            instance.log += chunk;
            const link = /^ {2}(http:\S+)\n/m.exec(instance.log.slice(from))?.[1];
            if (link) resolve(link);
          });
        }
      });
      instance.url = new URL(instance.link).origin;
    },

    /** `kill -9`, of Node and workerd together. */
    async kill() {
      if (child.exitCode !== null || child.signalCode !== null) return;
      const closed = once(child, 'close');
      process.kill(-child.pid, 'SIGKILL');
      await closed;
    },

    async stop() {
      await instance.kill();
      rmSync(data, { recursive: true, force: true, maxRetries: 5 });
    },

    async api(method, path, body, headers) {
      const response = await fetch(`${instance.url}/api${path}`, {
        method,
        headers: { authorization: `Bearer ${key}`, ...headers },
        body: body === undefined ? undefined : JSON.stringify(body),
      });
      if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
      return response.json();
    },

    async publish(document) {
      const { id } = await instance.api('POST', '/workflows', document);
      await instance.api('POST', `/workflows/${id}/publish`);
      return id;
    },
  };

  await instance.boot();
  return instance;
}
