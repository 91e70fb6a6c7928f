// The only script that runs on the machine's own Node. It installs the Node that all the others use.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const stamp = new URL('node_modules/.runnel-installed', root);
const wanted = createHash('sha256')
  .update(readFileSync(new URL('package-lock.json', root)))
  .digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  console.log('Installing dependencies…');
  // `npm ci` would delete the Node that may be running this script, so it is only for the first install.
  const command = existsSync(new URL('node_modules/node', root)) ? 'install --no-save' : 'ci';
  const { status } = spawnSync(`npm ${command} --include=dev --loglevel=error`, {
    cwd: root,
    stdio: 'inherit',
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, wanted);
}
