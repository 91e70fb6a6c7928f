import { expect, test } from 'vitest';
import { compare } from '../../../worker/workflow/changes.ts';
import { wordChanges } from './field-changes.ts';

const input = {
  properties: {
    if: { title: 'If', widget: 'condition' },
    headers: { title: 'Headers' },
    mode: { title: 'Mode', labels: { a: 'Append', b: 'Match' } },
    fields: { title: 'Fields', items: { properties: { required: { title: 'Required', type: 'boolean' } } } },
  },
};
const documentOf = (config, own) => ({ nodes: [{ id: 'n', type: 't', config, ...own }], edges: [] });
const above = (right) => ({ all: [{ left: '{{ trigger.n }}', operator: 'greaterThan', right }] });

test('changes name the control that differs, in the words of the form', () => {
  const before = documentOf({ if: above(1), headers: { a: '1', b: 7 }, mode: 'a', fields: [{ required: false }] });
  const after = documentOf(
    { if: above(2), headers: { a: '1', b: '7' }, mode: 'b', fields: [{ required: true }] },
    { each: { items: '{{ trigger.lines }}' } },
  );
  expect(wordChanges(compare(before, after).nodes[0].fields, input)).toEqual([
    { title: 'For each item › List', after: '{{ trigger.lines }}' },
    { title: 'If', before: '{{ trigger.n }} is more than 1', after: '{{ trigger.n }} is more than 2' },
    { title: 'Headers › b', before: '7', after: '"7"' },
    { title: 'Mode', before: 'Append', after: 'Match' },
    { title: 'Fields › 1 › Required', before: 'Off', after: 'On' },
  ]);
});
