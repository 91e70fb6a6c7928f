// Runnel's own Worker, with one more route that gives how many rows have been written since it was last asked.
import * as runnel from './index.js';

export * from './index.js';

/** A webhook's run writes to no other kind of object. */
const newRuns = new Set();
let d1Rows = 0;
let isWatchingD1 = false;

export class RunObject extends runnel.RunObject {
  constructor(state, env) {
    super(state, env);
    newRuns.add(state.id.name);
  }

  /** SQLite's own count of changed rows, which takes in the alarm. */
  rowsWritten() {
    return this.ctx.storage.sql.exec('SELECT total_changes() AS rows').one().rows;
  }

  rowsKept() {
    return [...this.ctx.storage.kv.list()].length;
  }
}

function watchD1({ DB }) {
  for (const [prototype, method] of [
    [Object.getPrototypeOf(DB.prepare('SELECT 1')), 'run'],
    [Object.getPrototypeOf(DB), 'batch'],
  ]) {
    const original = prototype[method];
    prototype[method] = async function (...values) {
      const result = await original.apply(this, values);
      for (const { meta } of [result].flat()) d1Rows += meta.rows_written;
      return result;
    };
  }
  isWatchingD1 = true;
}

export default {
  ...runnel.default,
  async fetch(request, env, context) {
    if (!isWatchingD1) watchD1(env);
    if (!request.url.endsWith('/api/rows-written')) return runnel.default.fetch(request, env, context);
    const rows = { objects: 0, kept: 0, d1: d1Rows };
    for (const name of newRuns) {
      rows.objects += await env.RUNS.getByName(name).rowsWritten();
      rows.kept += await env.RUNS.getByName(name).rowsKept();
    }
    newRuns.clear();
    d1Rows = 0;
    return Response.json(rows);
  },
};
