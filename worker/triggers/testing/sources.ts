import { env } from 'cloudflare:workers';
import { expect, onTestFinished } from 'vitest';
import { database } from '../../store/database.ts';
import { findSources } from '../../store/trigger-sources.ts';
import { api, listAll, ok, publish } from '../../testing/app.ts';

/** Publishes a workflow whose trigger `t` polls or listens to a service, and deletes it when the test ends. */
export async function publishTrigger(document) {
  const id = await publish(document);
  onTestFinished(() => api('DELETE', `/workflows/${id}`));
  const path = `/workflows/${id}/triggers/t`;
  const state = () => ok('GET', path);
  return {
    id,
    path,
    state,
    poll: async () => (await ok('POST', `${path}/poll`)).started,
    /** What each run got as `trigger`, once there are exactly this many. */
    async inputs(count) {
      await expect.poll(async () => (await listAll(`${path}/deliveries`)).length).toBe(count);
      const deliveries = (await listAll(`${path}/deliveries`)).reverse();
      return Promise.all(deliveries.map(async (entry) => (await ok('GET', `/deliveries/${entry.id}/sample`)).output));
    },
  };
}

/** The object that listens for a workflow's only such trigger. */
export async function sourceOfTrigger(workflowId) {
  const [row] = await findSources(database(env), workflowId);
  return row && env.TRIGGER_SOURCES.getByName(row.source);
}
