import type { WorkflowEvent, WorkflowStep } from 'cloudflare:workers';
import { createHash } from 'node:crypto';
import type { Host } from '../run.ts';
import { type Project, type Start, startRun, throwWithNode } from '../start.ts';
import { storage } from './storage.ts';

const LONGEST_STEP_NAME = 256;
const SHORTEST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 365 * 86_400_000;
/** `Run.step` retries, so that it can honour Retry-After, and each action has a timeout of its own. */
const ONE_ATTEMPT = { retries: { limit: 0, delay: 0 }, timeout: '15 minutes' } as const;

const hash = (text: string) => createHash('sha256').update(text).digest('hex');
const stepName = (key: string) => (key.length > LONGEST_STEP_NAME ? `${hash(key)} …${key.slice(-100)}` : key);

/** An event's type may hold only letters, digits, - and _. */
export const eventType = (name: string) => (/^\w[\w-]{0,99}$/.test(name) ? name : hash(name));
export const replyKey = (runId: string) => `replies/${runId}`;

function cloudflareHost(runId: string, step: WorkflowStep): Host {
  return {
    async record(key, work) {
      const stored = await step.do(stepName(key), ONE_ATTEMPT, async () => JSON.stringify({ result: await work() }));
      return JSON.parse(stored).result;
    },
    sleep: (key, milliseconds) => step.sleep(stepName(key), Math.min(milliseconds, LONGEST_WAIT_MS)),
    async waitForEvent(key, name, timeoutMs) {
      const timeout = Math.min(Math.max(timeoutMs, SHORTEST_WAIT_MS), LONGEST_WAIT_MS);
      try {
        const { payload } = await step.waitForEvent(stepName(key), { type: eventType(name), timeout });
        return { payload };
      } catch (error) {
        if (/timed out|timeout/i.test(String(error))) return undefined;
        throw error;
      }
    },
    async respond(reply) {
      await step.do('(respond)', () => storage.put(replyKey(runId), new TextEncoder().encode(JSON.stringify(reply))));
    },
  };
}

export function runOnCloudflare(project: Project, event: WorkflowEvent<Start>, step: WorkflowStep): Promise<unknown> {
  const { instanceId, payload } = event;
  return startRun(cloudflareHost(instanceId, step), instanceId, project, payload).catch(throwWithNode);
}
