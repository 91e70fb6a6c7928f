import type { Reply } from '../run.ts';
import type { Runs } from '../server/runs.ts';
import type { Start } from '../start.ts';
import { eventType, replyKey } from './host.ts';
import { storage } from './storage.ts';

/** Runs as instances of a Cloudflare Workflow. */
export function cloudflareRuns(workflow: Workflow<Start>): Runs {
  return {
    start: async (params) => (await workflow.create({ params })).id,
    async find(id) {
      const instance = await workflow.get(id).catch((error) => {
        if (!/not.found|invalid.id/i.test(String(error))) throw error;
      });
      if (!instance) return undefined;
      const { status, output = null, error } = await instance.status();
      if (status === 'complete') return { status: 'succeeded', output };
      if (status !== 'errored' && status !== 'terminated') return { status: 'running' };
      return { status: 'failed', error: { message: error?.message ?? `The run was ${status}` } };
    },
    send: async (id, { event, payload }) => (await workflow.get(id)).sendEvent({ type: eventType(event), payload }),
    async reply(id) {
      const stream = await storage.get(replyKey(id));
      return stream && new Response(stream).json<Reply>();
    },
  };
}
