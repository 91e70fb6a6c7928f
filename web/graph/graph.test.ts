import { Cron } from 'croner';
import { expect, test } from 'vitest';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { parseDocument } from '../../worker/workflow/document.ts';
import { applyEdit } from '../../worker/workflow/edits.ts';
import { withLoopsCollecting } from './collecting.ts';
import { laneFor } from './routing.ts';
import { describeSchedule, readSchedule, toCron } from './schedule.ts';
import { describeCondition } from './wording.ts';

test.each([
  ['* * * * *', 'Every minute'],
  ['*/15 * * * *', 'Every 15 minutes'],
  ['5 */6 * * *', 'Every 6 hours at :05'],
  [' 0  9 * * * ', 'Every day at 09:00'],
  ['30 17 * * 1-5', 'Weekdays at 17:30'],
  ['0 0 * * 5-7', 'Sun, Fri, Sat at 00:00'],
  ['0 8 L * *', 'Last day of the month at 08:00'],
])('the schedule "%s" reads as "%s", and is written back with the same times', (cron, words) => {
  const timesOf = (text) => new Cron(text.trim(), { timezone: 'UTC' }).nextRuns(20, '2030-01-01T00:00:00Z');
  expect(describeSchedule(readSchedule(cron))).toBe(words);
  expect(timesOf(toCron(readSchedule(cron)))).toEqual(timesOf(cron));
});

test.each(['', '*/7 * * * *', '0 9 1 * 1', '0 9 * 2 *', '0 9-17 * * *', '0 9 * * 5-1', '0 24 * * *', '0 9 * * * *'])(
  'the pickers do not claim to show "%s"',
  (cron) => expect(readSchedule(cron)).toBeUndefined(),
);

test('rules read as a sentence', () => {
  const any = [{ left: 'vip', operator: 'isTrue' }, '{{ x }}'];
  expect(describeCondition({ all: [{ left: 'total', operator: 'greaterThan', right: 5 }, { any }] })).toBe(
    'total is more than 5 and (vip is true or {{ x }})',
  );
});

test('a loop collects its last step until that is written by hand or read', () => {
  const empty = parseDocument(workflow({ l: node('flow/loop'), a: set(1), b: set(2), c: set(3) }, 'start -> l'));
  const edit = (document, change) => withLoopsCollecting(document, applyEdit(document, change));
  const join = (document, from, to, port) => edit(document, { op: 'addEdge', edge: { from, port, to } });
  const configure = (document, id, config) => edit(document, { op: 'updateNode', id, config });
  const collected = ({ nodes }) => nodes.find(({ id }) => id === 'l').config.collect;

  const one = join(empty, 'l', 'a', 'each');
  const two = join(one, 'a', 'b');
  expect([one, two, edit(two, { op: 'removeNode', id: 'b' })].map(collected)).toEqual([
    '{{ steps.a }}',
    '{{ steps.b }}',
    '{{ steps.a }}',
  ]);
  expect(collected(join(configure(one, 'l', { collect: '{{ steps.a.id }}' }), 'a', 'b'))).toBe('{{ steps.a.id }}');
  expect(collected(join(configure(one, 'l', { collect: null }), 'a', 'b'))).toBeUndefined();
  expect(collected(join(configure(one, 'c', { value: '{{ steps.l.results }}' }), 'a', 'b'))).toBe('{{ steps.a }}');
});

test('an edge goes around the steps that lie under its port', () => {
  const boxes = [0, 260].map((x) => ({ x, y: 128, width: 240, height: 56 }));
  const lane = (x, toY) => laneFor({ x, y: 56 }, { x, y: toY }, boxes);
  expect([lane(60, 128), lane(600, 256), lane(60, 256), lane(440, 256)]).toEqual([undefined, undefined, -16, 516]);
});
