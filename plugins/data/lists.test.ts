import { expect, test } from 'vitest';
import { outputOf, run } from '../../worker/testing/app.ts';
import { node, workflow } from '../../worker/testing/documents.ts';

const action = (slug, config) =>
  workflow({ a: node(`data/${slug}`, { items: '{{ trigger }}', ...config }) }, 'start -> a', {
    output: '{{ steps.a }}',
  });
const orders = [
  { id: 1, total: '10.10', user: { team: 'b' } },
  { id: 2, total: 9.2, user: { team: 'a' } },
  { id: 3, total: '', user: { team: 'b' } },
];
const [first, second, third] = orders;
const rule = (left, operator, right) => ({ left: `{{ ${left} }}`, operator, right });

test.each([
  ['filter', { where: 'item.total > input.least', input: { least: 10 } }, { items: [first], count: 1 }],
  [
    'filter',
    { where: { all: [rule('item.total', 'greaterThan', '{{ trigger[1].total }}')] } },
    { items: [first], count: 1 },
  ],
  [
    'filter',
    { where: { any: [rule('item.user.team', 'matchesRegex', '^a'), { all: ['{{ index > 1 }}', true] }] } },
    { items: [second, third], count: 2 },
  ],
  [
    'filter',
    { where: { all: [rule('item.nick', 'exists'), rule('item.nick.trim()', 'equals', 'x')] } },
    { items: [], count: 0 },
  ],
  ['filter', { where: 'index === 0', keepRest: true }, { items: [first], count: 1, rest: orders.slice(1) }],
  ['filter', { where: true }, { items: orders, count: 3 }],
  ['map', { to: '{ n: item.id * index }' }, { items: [{ n: 0 }, { n: 2 }, { n: 6 }], count: 3 }],
  ['sort', { by: 'total' }, { items: [second, first, third], count: 3 }],
  ['sort', { by: 'user.team', order: 'descending' }, { items: [first, third, second], count: 3 }],
  ['unique', { by: 'user' }, { items: [first, second], count: 2 }],
  [
    'group',
    { by: 'user.team' },
    {
      groups: [
        { key: 'b', items: [first, third], count: 2 },
        { key: 'a', items: [second], count: 1 },
      ],
      count: 2,
    },
  ],
  ['sum', { by: 'total' }, { sum: 19.3, count: 2, average: 9.65, min: 9.2, max: 10.1 }],
])('%s %j', async (slug, config, expected) => {
  expect(await outputOf(action(slug, config), orders)).toEqual(expected);
});

test.each([
  ['sort', { by: 'totl' }, /No item has the field "totl". The first has id, total/],
  ['sum', { by: 'user.team' }, /Item 0 has "b", which is not a number/],
  ['filter', { where: { all: [rule('item.user.team', 'lessThan', 3)] } }, /at item 0: "b" is not a number/],
  ['filter', { where: { all: [rule('item.usr.team', 'exists')] } }, /item.usr does not exist; item has id, total/],
  ['filter', { where: { total: 5 } }, /needs one of the operators/],
  ['filter', { where: '{"all": [{"left": 1}]}' }, /rules inside text/],
  ['sort', { items: ['1,200', '950'] }, /"1,200" could be a number with a decimal point or a decimal comma/],
  ['sort', { items: ['12,5', '9.25'] }, /decimal point, and some a comma/],
  ['sort', { items: ['12,5'], decimal: 'point' }, /Not all of the numbers/],
  ['sort', { items: ['$5', '4 €'] }, /both \$ and €/],
  ['sort', { items: ['01/02/2030', '02/01/2030'] }, /day or the month first/],
  ['sort', { items: ['13/02/2030', '02/13/2030'] }, /day first, and some the month/],
  ['map', { to: 'item.user * 2' }, /at item 0: The result is NaN/],
  ['map', { to: 'item.total.trim()' }, /at item 1/],
  ['map', { to: '{ double: item.user * 2 }' }, /NaN at "double"/],
  ['filter', { where: 'item.user.team.trim' }, /at item 0: The result is a function/],
])('%s %j fails and says why', async (slug, config, message) => {
  expect((await run(action(slug, config), orders)).error.message).toMatch(message);
});

test.each([
  [[-10, -3, 1.25, '1.5', 'item2', 'item10']],
  [['9007199254740993001', '9007199254740993003']],
  [['2030-01-01T01:00:00+02:00', '2030-01-01T00:00:00Z', '2030-01-01T00:00:00.500Z']],
  [['($1,000)', '-$5.50', '$80', '$950', '$1,200', '$1,000,000.25', 'n/a']],
  [['\u22123,5', '12,25', '12,5', '950', '1.200,75']],
  [['80 €', '999,9 €', '1\u202f200,00 €']],
  [['₹99,999', '₹1,00,000']],
  [['USD 90', 'USD 1,200']],
  [['-5%', '2.25%', '2.5%']],
  [['1.25 kg', '1.5 kg']],
  [['1,200', '1,300']],
  [['1,200', '950'], { decimal: 'comma' }],
  [['950', '1.200'], { decimal: 'comma' }],
  [['950', '1,200'], { decimal: 'point' }],
  [['10.0.0.5', '10.100.200.100', '192.168.1.5']],
  [['1.2 Setup', '1.10 Usage']],
  [['2026-03-01', '2026-03-01 09:00', 'Sun, 01 Mar 2026 10:05:00 GMT', 1772359600, '2 Mar 2026']],
  [['31/12/2029', '01/02/2030', '02/02/2030 9:00', '02/02/2030 10:00']],
  [['12/31/29', '1/2/30', '2/1/30']],
  [['02.01.2030', '01.02.2030']],
  [['12:30 AM', '9:05 AM', '1:00 PM']],
])('sort gives %j', async (items, config = {}) => {
  expect((await outputOf(action('sort', config), items.toReversed())).items).toEqual(items);
});

test('unique keeps every row whose key is blank, and one of each plain value', async () => {
  const rows = [{ id: '' }, { id: '' }, { id: ' ' }, { id: ' ' }, { id: null }, {}, { id: 0 }];
  expect((await outputOf(action('unique', { by: 'id' }), [...rows, { id: 0 }])).items).toEqual(rows);
  expect((await outputOf(action('unique'), ['', 'a', '', 'a'])).items).toEqual(['', 'a']);
});

test('rules go through 10,000 items, whose own text is never evaluated', async () => {
  const items = Array.from({ length: 10_000 }, (_, id) => ({ id, note: '{{ 1 + 1 }}' }));
  const where = { all: [rule('item.note', 'startsWith', '{'), rule('item.id % 5000', 'lessThan', 1)] };
  expect((await outputOf(action('filter', { where }), items)).items).toEqual([items[0], items[5000]]);
});

test('a list of 8 MB goes through the sandbox, with its indexes whole', async () => {
  const items = Array.from({ length: 8000 }, (_, id) => ({ id, text: 'x'.repeat(1000) }));
  expect(
    (await outputOf(action('filter', { where: 'item.id === index && index % 4000 === 3999' }), items)).items.map(
      ({ id }) => id,
    ),
  ).toEqual([3999, 7999]);
});
