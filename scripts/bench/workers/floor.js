// The least that a durable run can cost: a new Durable Object that writes and syncs one row for each step.
import { DurableObject } from 'cloudflare:workers';

export class Floor extends DurableObject {
  async run({ steps, calls, url, atOnce = calls }) {
    const { storage } = this.ctx;
    storage.sql.exec('CREATE TABLE steps (id INTEGER PRIMARY KEY, output TEXT)');
    const record = (id, output) => {
      storage.sql.exec('INSERT INTO steps VALUES (?, ?)', id, JSON.stringify(output));
      return storage.sync();
    };
    let next = 0;
    const takeTurns = async () => {
      for (let id = next++; id < calls; id = next++) await record(id, await (await fetch(url)).json());
    };
    await Promise.all(Array.from({ length: atOnce }, takeTurns));
    for (let step = 0; step < steps; step++) await record(calls + step, { step });
    return { step: steps - 1 };
  }
}

export default {
  fetch: async (request, env) =>
    Response.json(await env.FLOOR.getByName(crypto.randomUUID()).run(await request.json())),
};
