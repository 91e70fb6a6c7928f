// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the cases are JavaScript as users wrote it
import { beforeAll, describe, expect, test } from 'vitest';
import { fakeService } from '../../testing/service.ts';
import { code, n8nFile, n8nNode, request, said, set, when } from './testing/files.ts';
import { importOne, itemsFrom, runOn } from './testing/runs.ts';

const item = {
  name: 'Ada "A" {{ 1 }}',
  n: 4,
  list: [1, 'two'],
  user: { id: 7 },
  none: null,
  at: '2030-03-30T12:00:00Z',
  'a b': [{ k: 2 }, { k: 5 }],
};

describe('an expression gives what it did', () => {
  const cases = [
    ['a{{ $json.nope.deeper }}{{ $json.none }}b', 'ab'],
    ['{{ $json.list }} {{ $json.user }}', '1,two [object Object]'],
    ['{{ $json.name }}', item.name],
    ['{{ $json.n }}\n', '4\n'],
    ['`${ {{ $json.n }} \\ {', '`${ 4 \\ {'],
    ['{{ $json["a b"].map(item => item.k * $json.n).join("+") }}', '8+20'],
    ['{{ $json["a b"].map((item, index) => ({ item, index })).last().index }}', '1'],
    ['{{ ($json.n + 1) * -$json.user.id }}', '-35'],
    ['{{ $json.n > 3 ? `big ${$json.user.id}` : "small" }}', 'big 7'],
    ['{{ $json.none ?? ($json.nope || "x") }}', 'x'],
    ['{{ (() => { const steps = {}; steps.n = $json.n; return steps.n; })() }}', '4'],
    ['{{ { a: { b: $json.n } }.a.b }}', '4'],
    ['{{ $input.first().json.n }}{{ $input.all().length }}{{ $node["In"].json.n }}{{ $itemIndex }}', '4140'],
    ['{{ $json["a b"].pluck("k").sum() }} {{ $json.nope.isEmpty() }} {{ $ifEmpty($json.none, "-") }}', '7 true -'],
    ['{{ $json.at.toDateTime().plus(1, "day").format("dd LLL HH:mm ZZ") }}', '31 Mar 13:00 +02:00'],
    ['{{ DateTime.fromISO($json.at).endOf("month").toUTC().toISO() }}', '2030-03-31T21:59:59.999Z'],
    ['{{ DateTime.fromISO($json.at).set({ hour: 9, minute: 5 }).toISO() }}', '2030-03-30T09:05:00.000+01:00'],
    ['{{ DateTime.fromISO($json.at) > $now.minus({ years: 100 }) }}', 'true'],
  ];
  let results;
  beforeAll(async () => {
    const fields = Object.fromEntries(cases.map(([written], index) => [`f${index}`, `=${written}`]));
    [results] = await itemsFrom([item], n8nFile({ Set: set(fields) }, 'In > Set'));
  });
  test.each(cases.map((row, index) => [...row, index]))('%s', (_, wanted, index) =>
    expect(results[`f${index}`]).toBe(wanted),
  );
});

test.each([
  ['={{ $jmespath($json, "a") }}', /\$jmespath/],
  ['={{ $json.a.toWholeNumber() }}', /toWholeNumber/],
  ["={{ $('Gone').item.json.a }}", /"Gone", which is not in the workflow/],
  ['={{ $json.first name }}', /not a JavaScript expression/],
])('%s is blocked', async (written, reason) => {
  expect(said((await importOne(n8nFile({ Set: set({ a: written }) }, 'In > Set'))).report.blocked)).toMatch(reason);
});

test('values in a JSON body stay values, unless the workflow escapes them itself', async () => {
  const service = fakeService();
  const send = (jsonBody) =>
    n8nFile(
      { Send: request(service.url, { method: 'POST', sendBody: true, specifyBody: 'json', jsonBody }) },
      'In > Send',
    );
  await itemsFrom(
    [item],
    send('={"name": "Hi {{ $json.name }}", "n": {{ $json.n }}, "user": {{ JSON.stringify($json.user) }}}'),
  );
  await itemsFrom([item], send(`={"name": "{{ $json.name.replace(/"/g, '\\\\"') }}"}`));
  expect(service.calls.map(({ json }) => json)).toEqual([
    { name: `Hi ${item.name}`, n: 4, user: { id: 7 } },
    { name: item.name },
  ]);
});

test('a strict rule fails on text for a number, and a loose one reads it', async () => {
  const file = (typeValidation) =>
    n8nFile({ If: when('={{ $json.n }}', 'number', 'gt', 1, { typeValidation }) }, 'In > If');
  expect((await runOn([{ n: '2' }], file('strict'))).error.message).toContain('"2" is not a number');
  expect(await itemsFrom([{ n: '2' }, { n: '1' }], file('loose'))).toEqual([{ n: '2' }]);
});

describe('a Code node', () => {
  test('keeps its code, and has the names that it uses', async () => {
    const source = `const items = $input.all();
let other = 'none';
try { other = $('Never').first().json.x; } catch {}
return items.map(({ json }) => ({ other, key: Buffer.from('é').toString('base64'), sum: new Intl.NumberFormat('de').format(json.n * 1000),
  day: DateTime.fromISO(json.at).plus({ days: 1 }).toFormat('d HH'), nothing: NaN }));`;
    const nodes = { If: when('={{ $json.n }}', 'number', 'gt', 9), Never: code('return { x: 1 }'), Code: code(source) };
    const file = n8nFile(nodes, 'In > If > Never, If:1 > Code');
    expect(await itemsFrom([item], file)).toEqual([
      { other: 'none', key: 'w6k=', sum: '4.000', day: '31 13', nothing: null },
    ]);
    expect((await importOne(file)).document.nodes.at(-1).config.code).toContain(source);
  });

  test('passes files on with the items that it returns', async () => {
    const nodes = {
      Make: n8nNode('convertToFile', 1.1, {
        operation: 'toText',
        sourceProperty: 'name',
        options: { fileName: 'a.txt' },
      }),
      Code: code('return items;'),
      Read: n8nNode('extractFromFile', 1, { operation: 'text' }),
    };
    expect(await itemsFrom([item], n8nFile(nodes, 'In > Make > Code > Read'))).toEqual([{ data: item.name }]);
  });

  test.each([
    ["return require('fs')", /require/],
    ['return this.helpers.httpRequest({})', /this.helpers/],
    ['}); (function () {', /closes a bracket/],
  ])('is blocked for %s', async (source, reason) => {
    expect(said((await importOne(n8nFile({ Code: code(source) }, 'In > Code'))).report.blocked)).toMatch(reason);
  });
});
