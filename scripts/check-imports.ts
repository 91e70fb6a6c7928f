import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkImports } from './lib/import-rules.ts';
import { paths } from './lib/paths.ts';

const files = globSync('{worker,web,plugins}/**/*.{ts,tsx}', {
  cwd: paths.root,
  exclude: ['**/*.test.ts', '**/testing/**', 'web/e2e/**'],
});
const problems = files.flatMap((file) =>
  checkImports(file.replaceAll('\\', '/'), readFileSync(join(paths.root, file), 'utf8')),
);

for (const problem of problems) console.error(problem);
console.log(
  `Checked the imports of ${files.length} files: ${problems.length} against the rules in scripts/lib/import-rules.ts`,
);
process.exitCode = problems.length > 0 ? 1 : 0;
