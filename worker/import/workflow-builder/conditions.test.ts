import { expect, test } from 'vitest';
import { api, stepsOf } from '../../testing/app.ts';
import { action, importOne, oldFile, runImported, said } from './testing/files.ts';

const INPUT = {
  n: 5,
  digits: '10',
  text: ' Hello ',
  word: 'abc',
  list: ['a', 'b'],
  no: false,
  day: 'Jan 5, 2026',
  eq: 'a==b',
};
const expand = (config) => JSON.parse(JSON.stringify(config).replace(/\$(\w+)/g, '{{@t:T.$1}}'));

/** Runs each config as a node of one workflow. */
async function outputsOf(kind, configs) {
  const ids = configs.map((_, index) => `c${index}`);
  const nodes = Object.fromEntries(configs.map((config, index) => [ids[index], action(kind, expand(config))]));
  const imported = await importOne(oldFile(nodes, ids.map((id) => `t > ${id}`).join(',')));
  const steps = await stepsOf(await runImported(imported, INPUT));
  return ids.map((id) => steps[id].output);
}

async function expectVerdicts(cases, toConfig) {
  const outputs = await outputsOf(
    'Condition',
    cases.map(([test]) => toConfig(test)),
  );
  expect(cases.map(([test], index) => [test, outputs[index].result])).toEqual(cases);
}

test("the template's expressions see typed values", () =>
  expectVerdicts(
    [
      ['$n === 5 && !($n > 5)', true],
      ['$digits === 10', false],
      ['$digits == 10 || false', true],
      ['$text.trim().toLowerCase().startsWith("hel")', true],
      ['$list.includes(\'b\') && $list.length === 2 && $list[0] === "a"', true],
      ['($n + 1) % 2 === 0 ? $missing ?? true : false', true],
      ['$missing.includes("a")', false],
      ['$n.includes("a")', false],
      ['$missing === undefined', true],
      ['"$word" === "abc"', true],
      ['$word !== "}} process"', true],
      [true, true],
      [false, false],
    ],
    (condition) => ({ condition }),
  ));

test.each([
  '$n = 1',
  '$n++',
  '$n << 1',
  'true; false',
  'true) || (true',
  '($n, true)',
  '[1].length',
  'new Date()',
  'status === 200',
  '$word.constructor',
  '$word["constr" + "uctor"]',
  '$word.repeat(9)',
  '(() => true)()',
  '/a/.test($word)',
  '{{ uuid() }}',
])('%s is blocked, and is not a template', async (condition) => {
  const { id, document, report } = await importOne(oldFile({ c: action('Condition', expand({ condition })) }, 't > c'));
  expect(said(report.blocked)).toMatch(/c: This condition could not run before/);
  expect(document.nodes[1].config.if).not.toContain('{{');
  expect((await api('POST', `/workflows/${id}/runs`)).status).toBe(422);
});

test('a condition that a word in a label kept false is reported', async () => {
  const { report } = await importOne(
    oldFile({ c: action('Condition', { condition: '{{@t:Process.n}} > 1' }) }, 't > c'),
  );
  expect(said(report.attention)).toMatch(/always false because it holds "Process"/);
});

test("the fork's comparisons never fail a run", () =>
  expectVerdicts(
    [
      ['string $word equals abc', true],
      ['string $n equals 5', true],
      ['string $word contains B', false],
      ['string $list contains "a"', true],
      ['string $missing isEmpty', true],
      ['string $missing exists', false],
      ['string $missing notEquals x', true],
      ['string $word matchesRegex ^a.c', true],
      ['string $word doesNotMatchRegex (', false],
      ['number $digits greaterThan 9', true],
      ['number $n lessThanOrEqual $digits', true],
      ['number $word notEquals 1', false],
      ['number $missing notEquals 1', false],
      ['number $n equals five', false],
      ['boolean $no isTrue', false],
      ['boolean $no isFalse', true],
      ['datetime $day isBefore 2026-02-01', true],
      ['datetime $word isAfter 2026-02-01', false],
    ],
    (text) => {
      const [dataType, leftValue, operator, rightValue] = text.split(' ');
      return { dataType, leftValue, operator, rightValue };
    },
  ));

test("a switch's rules compare as they did", async () => {
  const cases = [
    ['$word === "abc"', true],
    ["$word != 'abc'", false],
    ['$digits > 9', true],
    ['$digits >= $n', true],
    ['$word < b', true],
    ['$missing < 1', false],
    ['$eq', true],
    ['$no', false],
    ['$n > 1 && $n < 3', false],
    ['', false],
  ];
  const outputs = await outputsOf(
    'Switch',
    cases.map(([routeCondition0]) => ({ routeCount: '1', routeCondition0 })),
  );
  expect(cases.map(([rule], index) => [rule, outputs[index].ports[0] !== 'default'])).toEqual(cases);
});
