import { expect } from 'vitest';
import { ok } from '../../../testing/app.ts';

export const importOne = async (file) => (await ok('POST', '/import', file)).items[0];

/** Imports a file, and runs it on these items. */
export async function runOn(items, file) {
  const { id, report } = await importOne(file);
  expect(report.blocked).toEqual([]);
  return ok('POST', `/workflows/${id}/runs?wait=100`, { input: items });
}

/** The items of the last node. */
export async function itemsFrom(items, file) {
  const { error, output } = await runOn(items, file);
  expect(error).toBeNull();
  return output;
}
