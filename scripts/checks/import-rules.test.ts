import { expect, test } from 'vitest';
import { checkImports } from './import-rules.ts';

test.each([
  ['worker/workflow/a.ts', "import { x } from '../store/ids.ts';"],
  ['worker/workflow/a.ts', "import {\n  x,\n} from 'luxon';"],
  ['worker/engine/a.ts', "const x = await import('../api/app.ts');"],
  ['worker/engine/journal/a.ts', "import { x } from '../steps/execute.ts';"],
  ['worker/mcp/a.ts', "import { x } from '../api/app.ts';"],
  ['worker/unlisted/a.ts', "import { x } from '../store/ids.ts';"],
  ['plugins/one/a.ts', "export { x } from '../two/index.ts';"],
  ['web/a.tsx', "import { x } from '../worker/shapes/common.ts';"],
  ['web/features/runs/a.tsx', "import type { X } from '../versions/queries.ts';"],
  ['web/canvas/a.tsx', "const x = import('../features/runs/run-line.tsx');"],
])('%s may not have %s', (file, source) => {
  expect(checkImports(file, source)).toHaveLength(1);
});

test.each([
  ['plugins/one/a.ts', "import { z } from '../_sdk/index.ts';\nimport { b } from './b.ts';"],
  ['web/a.tsx', "import type { X } from '../worker/shapes/common.ts';"],
  ['web/features/runs/a.tsx', "import { x } from '../../canvas/canvas.tsx';\nimport { y } from './live/live-run.ts';"],
  ['web/pages/a.tsx', "import { x } from '../features/runs/a.tsx';\nimport { y } from '../features/versions/b.tsx';"],
])('%s may have %s', (file, source) => {
  expect(checkImports(file, source)).toEqual([]);
});
