import { expect, test, vi } from 'vitest';
import { runAction } from '../../../plugins/_sdk/testing/kit.ts';
import { run, stepsOf } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { actions } from '../registry/catalogue.ts';

test("an output that its schema refuses is a warning in a run's log, and fails in the test kit", async () => {
  const document = workflow({ a: node('data/sort', { items: [] }) }, 'start -> a');
  expect((await stepsOf(await run(document))).a.logs ?? []).toEqual([]);

  const sort = actions.get('data/sort');
  vi.spyOn(sort, 'run').mockReturnValue({ items: [], count: 'none' });
  expect((await stepsOf(await run(document))).a).toMatchObject({
    status: 'succeeded',
    output: { count: 'none' },
    logs: [expect.stringMatching(/^Warning: the output does not match.*"count" must be a number, not text/)],
  });
  await expect(runAction(sort, { items: [] })).rejects.toThrow(/count/);
});
