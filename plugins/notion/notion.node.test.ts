import { expect, onTestFinished, test, vi } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, runAction } from '../_sdk/testing/kit.ts';
import { createTrigger } from '../_sdk/testing/trigger-kit.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { appendContent, createPage, findPages, getContent, getPage, updatePage } from './actions.ts';
import { fakeNotion } from './testing/fake.ts';
import { pageTrigger } from './trigger.ts';

const typed = vendorTypes("import type * as Notion from '@notionhq/client';");
const database = 'ds1';
const parts = (strings, ...values) => new Interpolated(strings, values);

test('plain values are written by the types of their properties, and come back whole', async () => {
  const { answer } = fakeNotion();
  const run = (action, input) => runAction(action, input, { answer });
  const Links = Array.from({ length: 30 }, (_, index) => `r${index}`);
  const properties = {
    Name: `a${'😀'.repeat(1500)}`,
    Count: 7.5,
    Tags: ['a', 'b'],
    Due: '2026-03-01',
    Done: true,
    Links,
  };
  const given = { ...properties, Count: '7.5', Tags: 'a, b', Done: 'TRUE' };
  const { output, calls } = await run(createPage, { database, properties: given, content: parts`# ${'*a* <b>'}` });
  typed('Notion.CreatePageParameters', calls[1].body);
  expect(output).toMatchObject({ title: properties.Name, properties });

  const page = `${output.url}?pvs=4`;
  const updated = await run(updatePage, { page, properties: { Count: null }, inTrash: false });
  typed('Notion.UpdatePageParameters', { page_id: output.id, ...updated.calls[1].body });
  expect((await run(getPage, { page })).output.properties).toEqual({ ...properties, Count: null });
  await run(appendContent, { page, content: parts`${'**more**'}` });
  expect((await run(getContent, { page })).output.content).toBe('# \\*a\\* \\<b\\>\n**more**');
  await expect(run(createPage, { database, properties: { Count: '1,5' } })).rejects.toThrow('cannot be set to "1,5"');
  await expect(run(createPage, { database, properties: { name: 'a' } })).rejects.toThrow('There are: Name, Count');
  expect(await createStep(findPages, { answer }).choices('database')).toEqual([{ value: 'ds1', label: 'Tasks' }]);
});

test('a database is read in pages, and a list that Notion cuts short fails', async () => {
  const { answer, store } = fakeNotion();
  for (let count = 0; count < 230; count++) store({});
  expect((await runAction(findPages, { database }, { answer })).output).toMatchObject({ count: 230, hasMore: false });
  const cut = { results: [], request_status: { type: 'incomplete' } };
  await expect(runAction(findPages, { database }, { answer: cut })).rejects.toThrow('ended the list early');
});

test('the trigger loses no edit within a minute, and starts once for each page', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-03-01T10:00:20Z') });
  onTestFinished(() => vi.useRealTimers());
  const { answer, store, pages } = fakeNotion();
  const trigger = createTrigger(pageTrigger, { database, on: 'created-or-changed' }, { answer });
  await trigger.poll();
  for (let count = 0; count < 150; count++) store({ properties: { Count: { number: 1 } } });
  expect(await trigger.poll()).toEqual([]);
  store({ properties: { Count: { number: 2 } } }, pages[0]);
  vi.setSystemTime(Date.now() + 3_600_000);
  const started = await trigger.poll();
  expect([started.length, started[0].properties, await trigger.poll()]).toEqual([150, { Count: 2 }, []]);
  typed('Notion.QueryDataSourceParameters', { data_source_id: database, ...trigger.calls[0].body });
  store({}, pages[5]);
  vi.setSystemTime(Date.now() + 120_000);
  expect(await trigger.poll()).toMatchObject([{ id: pages[5].id }]);
});
