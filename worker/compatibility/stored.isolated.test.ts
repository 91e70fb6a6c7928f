import { applyD1Migrations, runDurableObjectAlarm, runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { Buffer } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test, vi } from 'vitest';
import { api, finish, listAll, ORIGIN, ok, send, stepsOf, tick } from '../testing/app.ts';
import { answerRequest, fakeService } from '../testing/service.ts';
import { parseDocument } from '../workflow/document.ts';
import dump from './format-1/d1.sql?raw';
import documents from './format-1/documents.json';
import stored from './format-1/instance.json';

// The files in format-1/ are what an instance of the first release had stored. They are never changed.
// This file has a database of its own, which starts as that instance's and is then migrated.

const { facts } = stored;
const DAY = 86_400_000;

/** The platform's clock is not the shifted one, so its alarms are rung by hand. */
async function ringAlarms() {
  for (const { binding, name } of stored.objects) await runDurableObjectAlarm(env[binding].getByName(name));
}

beforeAll(async () => {
  await env.DB.batch(dump.split(/;\n(?=[A-Z])/).map((statement) => env.DB.prepare(statement)));
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  for (const { key, gzip, customMetadata } of stored.r2)
    await env.FILES.put(key, gunzipSync(Buffer.from(gzip, 'base64')), { customMetadata });
  for (const { binding, name, entries, statements } of stored.objects) {
    await runInDurableObject(env[binding].getByName(name), (_, { storage }) => {
      for (const [key, value] of entries) storage.kv.put(key, value);
      for (const statement of statements) storage.sql.exec(statement);
    });
  }
  const shift = stored.recordedAt + 2 * DAY - Date.now();
  const realNow = Date.now;
  Date.now = () => realNow() + shift;
});

test('migrating the old database gives the same tables as migrating a new one', async () => {
  await applyD1Migrations(env.NEW_DB, env.MIGRATIONS);
  const schemaOf = (db) =>
    db.prepare("select name, sql from sqlite_master where name not like '_cf_%' order by name").raw();
  expect(await schemaOf(env.DB)).toEqual(await schemaOf(env.NEW_DB));
});

test.each(documents)('the document $name opens unchanged, and is valid', async (document) => {
  expect(parseDocument(document)).toEqual(document);
  expect(await ok('POST', '/validate', document)).toMatchObject({ valid: true });
});

test('the password, the key, the share link and the public file still work', async () => {
  expect((await api('POST', '/auth/sign-in/email', facts.owner, { origin: ORIGIN })).status).toBe(200);
  expect(
    (await ok('GET', `/workflows/${facts.workflow}`, undefined, { authorization: `Bearer ${facts.key}` })).published
      .version,
  ).toBe(1);
  expect((await send(facts.shareUrl.replace('/share/', '/api/shared/'))).status).toBe(200);
  expect((await send(facts.fileUrl)).text).toBe('kept');
});

test('a failed run shows its steps', async () => {
  expect(await stepsOf({ id: facts.failedRun })).toMatchObject({
    note: { logs: ['before'], output: 1 },
    stop: { error: { message: 'Stopped' } },
  });
  expect(await listAll('/runs?status=failed')).toMatchObject([{ id: facts.failedRun }]);
});

test('a run that slept in a loop wakes and finishes, and the run that was queued behind it starts', async () => {
  const service = fakeService(({ json }) => json, 'service.test');
  vi.spyOn(globalThis, 'fetch').mockImplementation((input, init) => answerRequest(new Request(input, init)));
  const sleeping = { id: facts.sleepingRun };
  await tick(Date.now());
  await expect.poll(() => ringAlarms().then(async () => (await stepsOf(sleeping)).ask?.status)).toBe('waiting');
  await send(facts.approvalLink, { method: 'POST', body: new URLSearchParams({ approved: 'true' }) });

  expect(await finish(sleeping)).toMatchObject({
    status: 'succeeded',
    output: { results: ['0s', '1d'], large: 300_000, approved: true, region: 'eu' },
  });
  expect(service.calls[0]).toMatchObject({
    json: { item: '1d' },
    headers: { authorization: 'Bearer a-stored-token', 'idempotency-key': facts.nextKey },
  });
  await expect
    .poll(() => ringAlarms().then(async () => (await ok('GET', `/runs/${facts.queuedRun}`)).status))
    .toBe('waiting');
});
