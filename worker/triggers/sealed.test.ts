import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { Buffer } from 'node:buffer';
import { expect, test } from 'vitest';
import { FIRST_WORKSPACE } from '../store/accounts.ts';
import { api, ok, publish } from '../testing/app.ts';
import { useSettings } from '../testing/settings.ts';
import { objectKeyOf } from './delivery/objects.ts';
import { deliver, echo, logWith } from './testing/hooks.ts';
import { ROW_BYTES } from './webhook/record.ts';

// Six letters, so that its base64 repeats as it does.
const MARK = 'hidden';
const shows = (text) => text.includes(MARK) || text.includes(Buffer.from(MARK).toString('base64'));

test("with a key for run data, a delivery's headers and body are stored encrypted", async () => {
  useSettings({ RUNNEL_RUN_DATA_KEY: 'key' });
  const id = await publish(echo());
  const bodies = [MARK, MARK.repeat(ROW_BYTES)];
  for (const body of bodies) await deliver(id, body, { 'content-type': 'text/plain', 'x-note': MARK });
  const entries = (await logWith(2, id)).sort((a, b) => a.request.size - b.request.size);

  const { results } = await env.DB.prepare('select * from deliveries where workflow_id = ?').bind(id).all();
  const object = await env.FILES.get(
    objectKeyOf({ id: entries[1].id, receivedAt: Date.parse(entries[1].receivedAt) }, 'body'),
  );
  expect([JSON.stringify(results), await object.text()].map(shows)).toEqual([false, false]);
  for (const [index, entry] of entries.entries()) {
    expect(entry.request.headers).toContainEqual(['x-note', MARK]);
    expect((await api('GET', `/deliveries/${entry.id}/body`)).text).toBe(bodies[index]);
  }
});

test("and so is a message's payload", async () => {
  useSettings({ RUNNEL_RUN_DATA_KEY: 'key' });
  const topic = crypto.randomUUID();
  const { id } = await ok('POST', `/topics/${topic}`, MARK);
  const stored = await runInDurableObject(env.TOPICS.getByName(`${FIRST_WORKSPACE}/${topic}`), (_, { storage }) =>
    storage.sql.exec('select json from messages').one(),
  );
  expect(shows(stored.json)).toBe(false);
  expect((await ok('GET', `/topics/${topic}/messages/${id}`)).payload).toBe(MARK);
});
