import { expect, onTestFinished, test, vi } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, reply, runAction } from '../_sdk/testing/kit.ts';
import { createTrigger } from '../_sdk/testing/trigger-kit.ts';
import { renderFormula } from './formula.ts';
import { getRecord, listRecords } from './read.ts';
import { fakeAirtable } from './testing/fake.ts';
import { recordTrigger } from './trigger.ts';
import { createRecords, deleteRecords, updateRecords, upsertRecords } from './write.ts';

const table = { base: 'app1', table: 'People' };
const parts = (strings, ...values) => new Interpolated(strings, values);
const people = (count) => Array.from({ length: count }, (_, Count) => ({ Name: `n${Count}`, Count }));

test('many records go in batches, each once through a rate limit, and are read back in pages', async () => {
  const { answer, rows } = fakeAirtable();
  const step = createStep(createRecords, { answer: (call, count) => (count === 3 ? reply(429) : answer(call)) });
  const input = { ...table, records: people(205) };
  await expect(step.run(input)).rejects.toMatchObject({ retryAfterMs: 30_000 });
  expect((await step.run(input)).records.map(({ fields }) => fields)).toEqual(people(205));
  expect([rows.length, step.sleeps.length]).toEqual([205, 4]);
  expect((await runAction(listRecords, table, { answer })).output).toMatchObject({ count: 205, hasMore: false });
  expect((await runAction(listRecords, { ...table, limit: 150 }, { answer })).output).toMatchObject({
    count: 150,
    hasMore: true,
  });
});

test('a record is upserted, found by any text, updated, read and deleted', async () => {
  const { answer, rows } = fakeAirtable();
  const run = async (action, input) => (await runAction(action, { ...table, ...input }, { answer })).output;
  const Name = 'O"Brien \\", TRUE())';
  await run(upsertRecords, { matchOn: ['Name'], records: [{ Name, Count: 1 }, { Name: 'other' }] });
  await run(upsertRecords, { matchOn: ['Name'], records: { Name, Count: 2 } });
  const { records } = await run(listRecords, { formula: parts`{Name} = ${Name}` });
  expect(records).toMatchObject([{ id: 'rec1', fields: { Count: 2 } }]);
  await run(updateRecords, { records: { ...records[0], fields: { Count: 3 } } });
  expect((await run(getRecord, { id: 'rec1' })).fields).toEqual({ Name, Count: 3 });
  expect([await run(deleteRecords, { ids: 'rec1' }), rows.length]).toEqual([{ ids: ['rec1'], count: 1 }, 1]);
  await expect(run(createRecords, { records: { Nmae: 'x' } })).rejects.toThrow('Unknown field name: "Nmae"');
  await expect(run(upsertRecords, { matchOn: ['Name'], records: { Count: 1 } })).rejects.toThrow('no value for "Name"');
  expect(await createStep(getRecord, { answer }).choices('table', table)).toEqual([{ value: 'tbl1', label: 'People' }]);
});

test('a value is a literal in a formula, inside quotes or not', () => {
  expect(renderFormula(parts`AND({It's} = '${"a'b"}', {N} > ${-1}, {B} = ${null})`)).toBe(
    "AND({It's} = 'a\\'b', {N} > (-1), {B} = BLANK())",
  );
});

test.each([
  ['created', 250],
  ['created-or-changed', 251],
])('the trigger on %s starts once for each record, across pages', async (on, count) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const { answer, store, rows } = fakeAirtable();
  store({ Name: 'old' });
  const trigger = createTrigger(recordTrigger, { ...table, on }, { answer });
  expect([await trigger.poll(), (await trigger.test()).length]).toEqual([[], 1]);
  vi.setSystemTime(Date.now() + 3_600_000);
  store({ Count: 1 }, rows[0]);
  for (const fields of people(250)) store(fields);
  expect([(await trigger.poll()).length, await trigger.poll()]).toEqual([count, []]);
});
