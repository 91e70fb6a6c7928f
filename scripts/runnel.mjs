#!/usr/bin/env node
// The `runnel` command. It runs on Node 20, and hands over to a newer Node when it has to.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const NEEDED_MAJOR = 24;

/** @param {string} path */
const near = (path) => fileURLToPath(new URL(path, import.meta.url));

function findNewerNode() {
  const inCheckout = near('../node_modules/node/bin/node');
  if (existsSync(inCheckout)) return inCheckout;
  // Not a dependency: that would put its `node` on the PATH of every script in the user's own project.
  const command = `npm exec --yes --prefer-offline --package node@${NEEDED_MAJOR} -- node -p process.execPath`;
  const { stdout, stderr } = spawnSync(command, { shell: true, encoding: 'utf8' });
  const path = stdout.trim().split('\n').at(-1) ?? '';
  if (path !== process.execPath && existsSync(path)) return path;
  console.error(`Runnel needs Node ${NEEDED_MAJOR}, and npm could not fetch it. Install it, and try again.\n${stderr}`);
  return process.exit(2);
}

const main = existsSync(near('cli/main.ts')) ? 'cli/main.ts' : '../dist/cli/main.js';

if (Number.parseInt(process.versions.node, 10) >= NEEDED_MAJOR) {
  await import(new URL(main, import.meta.url).href);
} else {
  const child = spawn(findNewerNode(), [near(main), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM'])) process.on(signal, () => child.kill(signal));
  child.on('exit', (code) => process.exit(code ?? 1));
}
