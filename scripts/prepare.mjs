// npm runs this before it packs Runnel, and also when it installs it from git.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

// An install in a checkout runs it too, and needs no package.
const isOwnInstall =
  ['install', 'ci', 'update', 'uninstall'].includes(process.env.npm_command ?? '') &&
  process.env.npm_config_local_prefix === process.cwd();

/** @param {string} node @param {string} script */
function run(node, script) {
  // Nothing goes to standard output, where `npm pack` prints its result.
  const { status } = spawnSync(node, [script], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isOwnInstall) {
  // For an install from git, npm has already installed the dependencies.
  if (process.env.npm_command === 'pack' || process.env.npm_command === 'publish')
    run(process.execPath, 'scripts/install.mjs');
  run(fileURLToPath(new URL('../node_modules/node/bin/node', import.meta.url)), 'scripts/package.ts');
}
