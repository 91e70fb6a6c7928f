import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseExpression } from '../../workflow/template/parse.ts';
import { lookUp, narrow } from '../../workflow/template/path.ts';
import { runScript } from '../sandbox/sandbox.ts';
import { asScript, resolveTemplates } from './templates.ts';

const inSandbox = (source, argument) => runScript({ source, argument, spend() {} });
const resolve = (value, scope, labelOf) =>
  resolveTemplates(value, { scopeFor: async () => scope, runScript: inSandbox, labelOf });

const scope = {
  trigger: { name: 'Lamp', nothing: null, items: [{ k: 1 }, { k: 2 }], raw: '{{ 1+1 }}', 'two words': 2 },
  steps: { 'a-1': { list: [5, 6] }, skipped: undefined },
  loop: { index: 1 },
};

test.each([
  ['{{ trigger.items }}', scope.trigger.items],
  [' {{trigger.items[1].k}}\n', 2],
  ['{{ trigger.items[loop.index].k }}', 2],
  ['Got {{ trigger.items }}|{{ trigger.nothing }}|', 'Got [{"k":1},{"k":2}]||'],
  ['Hi {{ trigger.nick ?? "" }}', 'Hi '],
  ['{{ steps.skipped ?? steps["a-1"].list }}', [5, 6]],
  ['{{ JSON.stringify({a:{b:1}}) }}', '{"a":{"b":1}}'],
  ['{{{a:{b:1}}}}', { a: { b: 1 } }],
  ['{{ "}}" }}{{ "{{" }}', '}}{{'],
  ['{{ (1 + 2) /* }} */ }}', 3],
  ['{{ trigger.raw }} and {{ trigger.raw + "" }}', '{{ 1+1 }} and {{ 1+1 }}'],
  ['{{ trigger.items.map((trigger) => trigger.k) }}', [1, 2]],
  ['{{ Object.keys({ trigger }).concat(trigger.name.length) }}', ['trigger', 4]],
  ['{{ 2n ** 64n }}', '18446744073709551616'],
  ['on {{ new Date(0) }}', 'on 1970-01-01T00:00:00.000Z'],
  ['{{@a-1:Any label.list[1]}} {{@a-1:Any label.list.0}} {{@a-1:Label}}', '6 5 {"list":[5,6]}'],
  [
    { kept: ['{{ trigger.nick }}', { deep: '{{ loop.index }}' }], unset: '{{ trigger.nick }}' },
    { kept: [null, { deep: 1 }] },
  ],
])('%j', async (template, expected) => {
  expect(await resolve(template, scope)).toStrictEqual(expected);
});

test('a label with a dot in it is not taken for a path', async () => {
  expect(await resolve('{{@a-1:Check v1.2.list.0}}', scope, () => 'Check v1.2')).toBe(5);
});

test.each([
  ['Dear {{ trigger.nmae }}', /trigger\.nmae does not exist; trigger has name, nothing, items/],
  ['{{ trigger.items[5].k }}', /trigger\.items\[5\] does not exist; trigger\.items is a list of 2/],
  ['x{{ steps.skipped }}', /steps\.skipped did not run/],
  ['{{ trigger.nmae.trim() }}', /TypeError.*trigger\.nmae does not exist/],
  ['{{ trigger.name * 2 }}', /NaN/],
  ['{{ trigger.name.trim }}', /function/],
  ['{{ order.total }}', /order.*not defined/],
  ['{{ item }}', /item.*not defined/],
])('%s fails and says why', async (template, message) => {
  await expect(resolve(template, scope)).rejects.toThrow(message);
});

describe('the direct resolver and QuickJS', () => {
  const keys = fc.constantFrom(
    'a',
    'b',
    '0',
    '1',
    '-1',
    '01',
    'length',
    'constructor',
    '__proto__',
    'map',
    'é',
    'null',
    'undefined',
  );
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, 0, 1, 1.5, '', 'a', 'a😀'),
      fc.array(tie('json'), { maxLength: 3 }),
      fc.array(fc.tuple(keys, tie('json')), { maxLength: 6 }).map(Object.fromEntries),
    ),
  }));
  const accessor = fc.tuple(
    fc.oneof(
      keys.map((key) => JSON.stringify(key)),
      fc.constantFrom('0', '1', 'loop.index', 'loop?.item', 'loop.index - 1', 'loop.item + 1'),
    ),
    fc.boolean(),
  );
  const path = fc
    .array(accessor, { maxLength: 4 })
    .map((all) => `trigger${all.map(([key, optional]) => `${optional ? '?.' : ''}[${key}]`).join('')}`);
  const data = fc.record({ trigger: json, loop: fc.record({ index: fc.nat(2), item: json }) });
  const outcome = (promise) =>
    promise.then(
      (value) => ({ value }),
      () => 'throws',
    );

  test('agree on every path that the resolver answers', async () => {
    const kinds = new Set();
    await fc.assert(
      fc.asyncProperty(path, data, async (source, whole) => {
        const expression = parseExpression(source);
        const direct = lookUp(expression.path, whole);
        kinds.add(direct.kind);
        if (direct.kind === 'inherited') return;
        const expected = direct.kind === 'broken' ? 'throws' : { value: direct.value };
        expect(JSON.stringify(await outcome(inSandbox(asScript(expression), whole)))).toBe(JSON.stringify(expected));
      }),
      { seed: 3, numRuns: 1500 },
    );
    expect(kinds).toEqual(new Set(['value', 'broken', 'inherited']));
  });

  test('give the same answer from the data that an expression names as from all of it', async () => {
    let answered = 0;
    await fc.assert(
      fc.asyncProperty(path, path, data, async (first, second, whole) => {
        const expression = parseExpression(`[${first}, typeof ${second}]`);
        const [narrowed, full] = [narrow(expression.reads, whole), whole].map((given) =>
          outcome(inSandbox(asScript(expression), given)),
        );
        expect(JSON.stringify(await narrowed)).toBe(JSON.stringify(await full));
        if ((await full) !== 'throws') answered++;
      }),
      { seed: 4, numRuns: 1000 },
    );
    expect(answered).toBeGreaterThan(200);
  });

  test('hand over no more than is named', () => {
    const { reads } = parseExpression('trigger.items[loop.index].k + trigger.nick');
    expect(JSON.stringify(narrow(reads, scope))).toBe('{"trigger":{"items":{"1":{"k":2}}},"loop":{"index":1}}');
  });
});
