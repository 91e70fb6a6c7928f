import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runScript, scratchFolder } from '../testing/command.ts';

/** Runs the check on a tree whose files lie in one plugin, where the layers allow everything. */
function check(files) {
  const root = scratchFolder();
  for (const [name, source] of Object.entries(files)) {
    const path = join(root, 'plugins/one', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, source);
  }
  return runScript('scripts/check-imports.ts', [root]);
}

const using = (path) => `import { value } from '${path}';`;

test.each([
  ['two folders', { 'a/x.ts': using('../b/y.ts'), 'b/z.ts': using('../a/w.ts') }],
  ['three folders', { 'a/x.ts': using('../b/x.ts'), 'b/x.ts': using('../c/x.ts'), 'c/x.ts': using('../a/y.ts') }],
  ['folders deeper down', { 'a/deep/x.ts': using('../../b/y.ts'), 'b/deep/z.ts': using('../../a/other/w.ts') }],
  ['a folder and its parent', { 'x.ts': using('./a/y.ts'), 'a/y.ts': using('../z.ts') }],
  ['a lazy import', { 'a/x.ts': using('../b/y.ts'), 'b/y.ts': "const load = () => import('../a/x.ts');" }],
])('the check fails on a cycle through %s', async (_, files) => {
  const { code, stderr } = await check(files);
  expect(code).toBe(1);
  expect(stderr).toContain('Folders import each other');
  for (const file of Object.keys(files)) expect(stderr).toContain(`plugins/one/${file} imports`);
});

test('the check passes when only types lead back', async () => {
  const files = { 'a/x.ts': using('../b/y.ts'), 'b/y.ts': "import type { X } from '../a/x.ts';" };
  expect(await check(files)).toMatchObject({ code: 0, stdout: expect.stringContaining('2 files') });
});
