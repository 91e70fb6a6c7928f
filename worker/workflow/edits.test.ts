import { expect, test } from 'vitest';
import { set, workflow } from '../testing/documents.ts';
import { applyEdit, freshNodeId } from './edits.ts';

const document = workflow({ a: set(1, { label: 'First' }), b: set(2) }, 'start -> a -> b');

test('an update changes only what it names, null removes, and other nodes are shared', () => {
  const { nodes } = applyEdit(document, {
    op: 'updateNode',
    id: 'a',
    set: { label: null, timeout: '1s' },
    config: { extra: 0 },
  });
  expect(nodes[1]).toStrictEqual({ id: 'a', type: 'data/set', config: { value: 1, extra: 0 }, timeout: '1s' });
  expect(nodes[2]).toBe(document.nodes[2]);
});

test('removing a node removes its edges', () => {
  expect(applyEdit(document, { op: 'removeNode', id: 'a' }).edges).toEqual([]);
});

test('an edge that would make a cycle is refused with the reason, and a repeated one changes nothing', () => {
  expect(() => applyEdit(document, { op: 'addEdge', edge: { from: 'b', to: 'a' } })).toThrow(
    '"First" already leads to "b"',
  );
  expect(applyEdit(document, { op: 'addEdge', edge: { from: 'a', port: '', to: 'b' } })).toBe(document);
});

test('a fresh id can be written after steps.', () => {
  expect([freshNodeId('send-message', new Set(['send_message'])), freshNodeId('3 tries', new Set())]).toEqual([
    'send_message_2',
    'step_3_tries',
  ]);
});

test('a note is added, changed and removed without a trace', () => {
  const note = { id: 'why', text: 'Ask first', position: { x: 0, y: 0 } };
  const added = applyEdit(document, { op: 'addNote', note });
  expect(applyEdit(added, { op: 'updateNote', id: 'why', set: { text: '' } }).notes).toEqual([{ ...note, text: '' }]);
  expect(() => applyEdit(added, { op: 'addNote', note })).toThrow('already a note');
  expect(applyEdit(added, { op: 'removeNote', id: 'why' })).toStrictEqual(document);
  expect(() => applyEdit(document, { op: 'removeNote', id: 'why' })).toThrow('no note "why"');
});
