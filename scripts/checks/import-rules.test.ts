import { expect, test } from 'vitest';
import { checkImports } from './import-rules.ts';

test.each([
  ['worker/workflow/a.ts', "import { x } from '../store/ids.ts';"],
  ['worker/workflow/a.ts', "import {\n  x,\n} from 'luxon';"],
  ['worker/engine/a.ts', "const x = await import('../api/app.ts');"],
  ['plugins/one/a.ts', "export { x } from '../two/index.ts';"],
  ['web/a.tsx', "import { x } from '../worker/api/shapes.ts';"],
])('%s may not have %s', (file, source) => {
  expect(checkImports(file, source)).toHaveLength(1);
});

test.each([
  ['plugins/one/a.ts', "import { z } from '../_sdk/index.ts';\nimport { b } from './b.ts';"],
  ['web/a.tsx', "import type { X } from '../worker/api/shapes.ts';"],
])('%s may have %s', (file, source) => {
  expect(checkImports(file, source)).toEqual([]);
});
