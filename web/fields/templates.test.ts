import { expect, test } from 'vitest';
import { readJsonText, writeJsonText } from './json-text.ts';
import { renameSteps, scanTemplates } from './scan.ts';
import { suggestionsFor } from './suggestions.ts';

const renames = new Map([
  ['a', 'a_2'],
  ['a_2', 'a_3'],
  ['my-step', 'my_step'],
  ['é', 'x-y'],
]);

test.each([
  ['{{ steps.a }} {{steps.a_2.x}} {{ steps.ab }}', '{{ steps.a_2 }} {{steps.a_3.x}} {{ steps.ab }}'],
  ['{{ steps.a.rows[steps.a.at].map((a) => a.b) }}', '{{ steps.a_2.rows[steps.a_2.at].map((a) => a.b) }}'],
  [`{{ steps['my-step'].x ?? steps?.["a"] ?? steps?.é }}`, '{{ steps.my_step.x ?? steps?.a_2 ?? steps?.["x-y"] }}'],
  ['{{@a:Old label.steps.a}} {{ run.links.a.approve }}', '{{@a_2:Old label.steps.a}} {{ run.links.a_2.approve }}'],
  ['{{ ({ a: { b: steps.a }}).a }}', '{{ ({ a: { b: steps.a_2 }}).a }}'],
  ['{{ half typed {{ steps.a }}', '{{ half typed {{ steps.a_2 }}'],
])('references follow new ids in %s', (text, renamed) => {
  expect(renameSteps(text, renames)).toBe(renamed);
});

test('what only looks like a reference is left alone', () => {
  const text = 'steps.a {{ "steps.a" }} {{ trigger.steps.a }} {{ [1].map((steps) => steps.a) }}';
  expect(renameSteps(text, renames)).toBe(text);
});

test('a template ends where its expression does', () => {
  expect(scanTemplates('x {{ "}}" }}}').map(({ from, to }) => [from, to])).toEqual([[2, 12]]);
});

test.each([
  { a: '{{ trigger.x ?? "none" }}', b: ['Hi "{{ steps["a-b"] }}"\n', 1.5, null] },
  '42',
  '{"text": "that looks like JSON"}',
  'plain {{ trigger.x }}',
  '{{ trigger }}',
  false,
])('%j comes back from the JSON editor as it went in', (value) => {
  expect(readJsonText(writeJsonText(value))).toEqual({ value });
});

test('pasted JSON keeps long integers, and may have a byte order mark and CRLF', () => {
  expect(readJsonText('\uFEFF{\r\n"id": 12345678901234567890 }').value).toEqual({ id: '12345678901234567890' });
});

test('a path is continued through lists, odd keys and a schema that has no value yet', () => {
  const sources = [
    { name: 'Fetch', path: ['steps', 'my-step'], value: { rows: [{ 'first name': 'Ada', id: 7 }] } },
    {
      name: 'Trigger',
      path: ['trigger'],
      schema: { properties: { body: { properties: { total: { type: 'number' } } } } },
    },
  ];
  const offered = (typed) => suggestionsFor(sources, typed).map(({ written, detail }) => [written, detail]);
  expect(offered('steps["my-step"].rows[0].f')).toEqual([['steps["my-step"].rows[0]["first name"]', '"Ada"']]);
  expect(offered('trigger?.body.')).toEqual([['trigger.body.total', 'number']]);
  expect(offered('total')).toEqual([['trigger.body.total', 'number']]);
  expect(offered('trigger.missing.')).toEqual([]);
});
