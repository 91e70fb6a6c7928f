import { env } from 'cloudflare:workers';
import { upsertRun } from '../store/runs.ts';

export const indexRun = (db, row) => db.$client.batch([upsertRun(db, row)]);

export const indexRow = (fields) => ({
  workflowId: 'flow',
  version: 1,
  trigger: 'trigger/manual',
  error: null,
  revision: 1,
  dueAt: null,
  approvals: null,
  ...fields,
});

/** Empties the buckets, so that every run in the index is counted anew. */
export const rewindWatermark = () =>
  env.DB.batch(
    [
      'delete from run_buckets',
      'delete from run_watermark',
      'update runs set counted_as = null, counted_end = null where counted_as is not null',
    ].map((query) => env.DB.prepare(query)),
  );

export const totalsOf = (buckets) =>
  Object.fromEntries(
    ['succeeded', 'failed', 'cancelled'].map((key) => [key, buckets.reduce((sum, bucket) => sum + bucket[key], 0)]),
  );

/** Does `work` on the real D1, and gives the rows that D1 says it read and wrote. */
export async function metered(work) {
  const cost = { read: 0, written: 0 };
  function note(result) {
    cost.read += result.meta.rows_read;
    cost.written += result.meta.rows_written;
    return result;
  }
  const watch = (statement) => ({
    statement,
    bind: (...values) => watch(statement.bind(...values)),
    run: async () => note(await statement.run()),
    // Neither of these reports its cost, so they are answered from a call that does.
    raw: async () => note(await statement.all()).results.map(Object.values),
    async first(column) {
      const [row = null] = note(await statement.all()).results;
      return column && row ? row[column] : row;
    },
  });
  const DB = {
    prepare: (query) => watch(env.DB.prepare(query)),
    batch: async (list) => (await env.DB.batch(list.map(({ statement }) => statement))).map(note),
  };
  return { result: await work({ DB }), ...cost };
}
