// Runnel's own Worker, with one more route that gives how many rows have been written since it was last asked.
import * as runnel from './index.js';

export * from './index.js';

const objects = new Map();
let d1Rows = 0;
let isWatchingD1 = false;

/** SQLite's own count of changed rows, which takes in the alarm. */
function counted(Base) {
  return class extends Base {
    constructor(state, env) {
      super(state, env);
      this.binding = Object.keys(env).find((name) => env[name]?.idFromName?.(state.id.name).equals(state.id));
      objects.set(state.id.name, { binding: this.binding, seen: 0 });
    }

    rowsWritten() {
      return this.ctx.storage.sql.exec('SELECT total_changes() AS rows').one().rows;
    }
  };
}

export const RunObject = counted(runnel.RunObject);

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
    const rows = { objects: 0, d1: d1Rows };
    d1Rows = 0;
    for (const [name, object] of objects) {
      const total = await env[object.binding].getByName(name).rowsWritten();
      rows.objects += total - object.seen;
      object.seen = total;
    }
    return Response.json(rows);
  },
};
