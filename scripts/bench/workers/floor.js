// The least that a durable run can cost: a new Durable Object that writes and syncs one row for each step.
import { DurableObject } from 'cloudflare:workers';

export class Floor extends DurableObject {
  async run({ steps, calls, url }) {
    const { storage } = this.ctx;
    storage.sql.exec('CREATE TABLE steps (id INTEGER PRIMARY KEY, output TEXT)');
    const record = (id, output) => {
      storage.sql.exec('INSERT INTO steps VALUES (?, ?)', id, JSON.stringify(output));
      return storage.sync();
    };
    await Promise.all(Array.from({ length: calls }, async (_, id) => record(id, await (await fetch(url)).json())));
    for (let step = 0; step < steps; step++) await record(calls + step, { step });
    return { step: steps - 1 };
  }
}

export default {
  fetch: async (request, env) =>
    Response.json(await env.FLOOR.getByName(crypto.randomUUID()).run(await request.json())),
};
