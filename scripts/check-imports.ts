import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findFolderCycles } from './checks/folder-cycles.ts';
import { checkImports } from './checks/import-rules.ts';
import { importsOf } from './checks/imports.ts';
import { paths } from './environment/paths.ts';

const root = process.argv[2] ?? paths.root;
const files = globSync('{worker,web,plugins,scripts}/**/*.{ts,tsx}', {
  cwd: root,
  exclude: ['**/*.test.ts', '**/testing/**', 'web/e2e/**'],
}).map((file) => ({ file: file.replaceAll('\\', '/'), source: readFileSync(join(root, file), 'utf8') }));

const problems = [
  ...files.flatMap(({ file, source }) => checkImports(file, source)),
  ...findFolderCycles(files.flatMap(({ file, source }) => importsOf(file, source))),
];

for (const problem of problems) console.error(problem);
console.log(`Checked the imports of ${files.length} files against the layers: ${problems.length} problems`);
process.exitCode = problems.length > 0 ? 1 : 0;
