import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { postgresPrograms } from './postgres-programs.ts';

const PASSWORD = 'p@ss/word of the tests';
/** PostgreSQL refuses to run as root, so root runs it as nobody. */
const user = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A real PostgreSQL on a free loopback port. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'runnel-postgres-'));
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const programs = postgresPrograms();
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C', TZ: 'UTC' } };
  writeFileSync(join(folder, 'password'), PASSWORD, { mode: 0o644 });
  const setup = ['-D', 'data', '-U', 'runnel', '--pwfile=password', '-A', 'scram-sha-256', '-E', 'UTF8', '--no-sync'];
  execFileSync(join(programs, 'initdb'), setup, options);

  const port = await freePort();
  const flags = ['-D', 'data', '-p', String(port), '-h', '127.0.0.1', '-k', '', '-F'];
  const server = spawn(join(programs, 'postgres'), flags, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
  await new Promise((resolve, reject) => {
    let log = '';
    server.once('exit', () => reject(new Error(`PostgreSQL exited: ${log}`)));
    server.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('ready to accept connections')) resolve();
    });
  });

  return {
    url: `postgres://runnel:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/postgres`,
    async stop() {
      if (server.kill('SIGINT')) await once(server, 'exit');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** As Vitest's global setup. */
export default async function setup(project) {
  const { url, stop } = await startPostgres();
  project.provide('postgresUrl', url);
  return stop;
}
