import { randomUUID } from 'node:crypto';
import type { Miniflare } from 'miniflare';

// Miniflare's own way to fire a scheduled event blocks this thread until workerd answers. If workerd fills the pipe
// of its log meanwhile, each waits for the other for ever. So a small second Worker fires it, and is called over HTTP.

const NAME = 'control';
const secret = randomUUID();

const SCRIPT = `export default {
  async fetch(request, env) {
    if (request.headers.get('authorization') !== env.SECRET) return new Response(null, { status: 401 });
    const { cron, time } = await request.json();
    return Response.json(await env.APP.scheduled({ cron, scheduledTime: new Date(time) }));
  },
};`;

/** Miniflare's options for the Worker that sends scheduled events to the one called `app`. */
export const controlWorker = (app: { name: string; compatibilityDate: string }) => ({
  name: NAME,
  modules: true,
  script: SCRIPT,
  compatibilityDate: app.compatibilityDate,
  compatibilityFlags: ['service_binding_extra_handlers'],
  bindings: { SECRET: secret },
  serviceBindings: { APP: app.name },
  unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
});

export async function fireScheduled(miniflare: Miniflare, cron: string, time = new Date()) {
  const init = { method: 'POST', headers: { authorization: secret }, body: JSON.stringify({ cron, time }) };
  const response = await fetch(await miniflare.unsafeGetDirectURL(NAME), init);
  if (!response.ok) throw new Error(`The scheduled event was not delivered: ${await response.text()}`);
  return (await response.json()) as { outcome: string; noRetry: boolean };
}
