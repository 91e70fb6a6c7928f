import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { unzipSync } from 'fflate';
import { paths } from '../../../scripts/environment/paths.ts';

export const binary = (name) => join(paths.root, 'node_modules/.bin', name);

export async function execute(command, parameters, { stdin = '', env, cwd } = {}) {
  const child = spawn(command, parameters, { cwd, env: { ...process.env, ...env } });
  child.stdin.on('error', () => {}).end(stdin);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr };
}

/** A folder of exports. They find their packages in this project's node_modules, so nothing is installed. */
export function makeWorkspace() {
  const root = mkdtempSync(join(tmpdir(), 'runnel-export-'));
  symlinkSync(join(paths.root, 'node_modules'), join(root, 'node_modules'));

  function write(folder, files) {
    for (const [path, content] of files) {
      mkdirSync(dirname(join(root, folder, path)), { recursive: true });
      writeFileSync(join(root, folder, path), content);
    }
    return join(root, folder);
  }

  return {
    root,
    write,
    remove: () => rmSync(root, { recursive: true, force: true }),

    /** Exports through the API and unzips into `folder`. */
    async download(app, id, target, folder) {
      const response = await fetch(`${app.url}/api/workflows/${id}/export?target=${target}`, {
        headers: { authorization: `Bearer ${app.key}` },
      });
      if (!response.ok) throw new Error(`${folder}: ${await response.text()}`);
      const entries = Object.entries(unzipSync(new Uint8Array(await response.arrayBuffer())));
      return write(
        folder,
        entries.map(([path, bytes]) => [path.replace(/^[^/]+\//, ''), bytes]),
      );
    },

    /** One run of tsc over exports of one target, with the settings that they came with. Gives what it printed. */
    async typeErrors(folders) {
      const { compilerOptions, include } = JSON.parse(readFileSync(join(folders[0], 'tsconfig.json'), 'utf8'));
      const config = `${folders[0]}.tsconfig.json`;
      const all = folders.flatMap((folder) => include.map((path) => join(folder, path)));
      writeFileSync(config, JSON.stringify({ compilerOptions, include: all }));
      const { code, stdout, stderr } = await execute(binary('tsc'), ['-p', config], { cwd: root });
      return code === 0 ? '' : `tsc exited with ${code}\n${stdout}${stderr}`;
    },
  };
}
