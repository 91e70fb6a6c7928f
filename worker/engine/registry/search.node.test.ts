import { expect, test } from 'vitest';
import { searchNodeTypes } from '../../workflow/node-search.ts';
import { allNodeTypes } from './catalogue.ts';

const search = (words: string) => searchNodeTypes(allNodeTypes(), words).map(({ type }) => type);

test.each([
  ['if', 'flow/condition'],
  ['IF else', 'flow/condition'],
  ['cron', 'trigger/schedule'],
  ['wait', 'flow/delay'],
  ['remove duplicates', 'data/unique'],
  ['total', 'data/sum'],
  ['javascript', 'data/code'],
  ['http', 'http/request'],
  ['set', 'data/set'],
  ['for each', 'flow/loop'],
  ['api', 'http/request'],
  ['web', 'trigger/webhook'],
  ['join', 'flow/merge'],
  ['send a message to slack', 'slack/send-message'],
  ['github create issues', 'github/create-issue'],
  ['aproval', 'flow/approval'],
  ['shcedule', 'trigger/schedule'],
])('"%s" finds %s first', (words, type) => expect(search(words)[0]).toBe(type));

test('a search matches the starts of words, and a type names itself alone', () => {
  expect(search('if')).not.toContain('fal/generate-video');
  expect(search(' data/set ')).toEqual(['data/set']);
  expect(search('no such thing')).toEqual([]);
  expect(search('?!')).toEqual([]);
  expect(search(' ')).toHaveLength(allNodeTypes().length);
});

test('every node type is among the first for its own service and label', () => {
  for (const { type, category, label } of allNodeTypes())
    expect(search(`${category} ${label}`).slice(0, 3), type).toContain(type);
});
