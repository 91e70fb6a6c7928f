import { expect, test } from 'vitest';
import { catalogue } from '../../engine/registry/catalogue.ts';
import { node, post, set, workflow } from '../../testing/documents.ts';
import { isBlocking } from '../issues.ts';
import { validateDocument } from './index.ts';

const loop = (config) => node('flow/loop', { items: [1], ...config });
const condition = (test) => node('flow/condition', { if: test });
const twins = workflow({ a: set(1) }, 'start -> a');

const only = (a) => workflow({ a }, 'start -> a');
const filter = (where) => only(node('data/filter', { items: [], where }));
const hook = (schema) => workflow({ a: node('trigger/webhook', { schema }) });

test.each([
  ['braces around an expression', filter('{{ item.id > 1 }}'), 'a', 'where', /without the braces: item.id > 1/],
  ['a function for an expression', filter('item => item > 1'), 'a', 'where', /only what it returns/],
  ['run data in an expression', filter('item > trigger.least'), 'a', 'where', /Put \{\{ trigger.least \}\} in "input"/],
  ['a time in words', only(node('flow/delay', { until: 'tomorrow' })), 'a', 'until', /not a time/],
  ['a broken pattern', only(condition({ left: 'x', operator: 'matchesRegex', right: '(' })), 'a', 'if', /\/\(\//],
  ['a header with a space', only(node('flow/respond', { headers: { 'x a': 1 } })), 'a', 'headers', /header name/],
  ['a reference to nothing', hook({ anyOf: [{ $ref: '#/x' }] }), 'a', 'schema', /#\/x, which it does not hold/],
  ['a reference to itself', hook({ $ref: '#' }), 'a', 'schema', /back to itself/],
  [
    "a slip in a tool's schema",
    { ...twins, settings: { mcp: { input: { properties: { a: 'string' } } } } },
    undefined,
    'settings.mcp.input',
    /schema of "a" must be an object/,
  ],
  ['a cycle', workflow({ a: set(1), b: set(2) }, 'start -> a -> b -> a'), 'a', 'edges', /a → b → a.*Remove/],
  ['an unknown type', workflow({ a: node('http/requets') }, 'start -> a'), 'a', 'type', /Did you mean "http\/request"/],
  ['a dangling edge', workflow({ a: set(1) }, 'start -> a -> gone'), 'a', 'edges', /"gone", which is no node/],
  ['a repeated id', { ...twins, nodes: [...twins.nodes, twins.nodes[1]] }, 'a', 'id', /Two nodes/],
  ['no trigger', { format: 1, name: '', nodes: [], edges: [] }, undefined, undefined, /no trigger/],
  ['an edge into a trigger', workflow({ a: set(1) }, 'a -> start'), 'start', 'edges', /nothing leads to it/],
  ['a missing field', workflow({ a: node('http/request') }, 'start -> a'), 'a', 'url', /"url" is required/],
  ['a missing value', workflow({ a: node('data/set') }, 'start -> a'), 'a', 'value', /"value" is required/],
  [
    'a wrong choice',
    workflow({ a: node('http/request', { url: 'https://a.test', method: 'GRAB' }) }, 'start -> a'),
    'a',
    'method',
    /one of "GET"/,
  ],
  [
    'a later step',
    workflow({ a: set({ x: ['{{ steps.b }}'] }), b: set(1) }, 'start -> a -> b'),
    'a',
    'value.x[0]',
    /cannot have run/,
  ],
  [
    'a parallel step',
    workflow({ a: set('{{@b:B.x}}'), b: set(1) }, 'start -> a, start -> b'),
    'a',
    'value',
    /cannot have run/,
  ],
  [
    'a mistyped step',
    workflow({ order: set(1), a: set('{{ steps.ordr }}') }, 'start -> order -> a'),
    'a',
    'value',
    /Did you mean "order"/,
  ],
  ['a broken template', workflow({ a: set('{{ 1 + }}') }, 'start -> a'), 'a', 'value', /not a JavaScript expression/],
  ['an unclosed template', workflow({ a: set('{{ trigger.a') }, 'start -> a'), 'a', 'value', /needs }}/],
  ['a bad output', workflow({}, '', { output: '{{ steps.x }}' }), undefined, 'output', /no node/],
  [
    'a bad duration',
    workflow({ a: post('https://a.test', {}, { timeout: '30' }) }, 'start -> a'),
    'a',
    'timeout',
    /such as 250ms/,
  ],
  [
    'no attempts',
    workflow({ a: post('https://a.test', {}, { retry: { attempts: 0 } }) }, 'start -> a'),
    'a',
    'retry.attempts',
    /from 1 to/,
  ],
  [
    'a missing port',
    workflow({ c: condition(true), a: set(1) }, 'start -> c -> a'),
    'c',
    'edges',
    /needs a port: "true", "false"/,
  ],
  [
    'an unused error port',
    workflow({ a: set(1), b: set(1) }, 'start -> a.error -> b'),
    'a',
    'edges',
    /onError to "branch"/,
  ],
  [
    'a condition as text',
    workflow({ c: condition('{{ trigger.x }} > 5') }, 'start -> c'),
    'c',
    'if',
    /\{\{ trigger.x > 5 \}\}/,
  ],
  [
    'a bad operator',
    workflow({ c: condition({ any: [{ left: 1, operator: 'like' }] }) }, 'start -> c'),
    'c',
    'if.any[0]',
    /operators/,
  ],
  ['loop outside one', workflow({ a: set('{{ loop.item }}') }, 'start -> a'), 'a', 'value', /only inside a loop/],
  [
    'a body step from outside',
    workflow({ l: loop(), a: set(1), b: set('{{ steps.a }}') }, 'start -> l.each -> a, l.done -> b'),
    'b',
    'value',
    /collect/,
  ],
  [
    'a way out of a body',
    workflow({ l: loop(), a: set(1), b: set(1) }, 'start -> l.each -> a -> b, l.done -> b'),
    'b',
    'edges',
    /inside and outside/,
  ],
  ['a delay without a time', workflow({ d: node('flow/delay') }, 'start -> d'), 'd', 'for', /either "for" or "until"/],
])('%s is refused by node, field and fix', (_, document, id, field, message) => {
  const issues = validateDocument(document, catalogue).filter(isBlocking);
  expect(issues).toEqual([{ node: id, field, message: expect.stringMatching(message) }]);
});

test.each([
  [
    'templates in typed fields',
    workflow(
      { a: node('http/request', { url: '{{ trigger.u }}', method: '{{ trigger.m }}', headers: '{{ trigger.h }}' }) },
      'start -> a',
    ),
  ],
  [
    'rules that read the item',
    filter({ left: '{{ item.n + index }}', operator: 'lessThan', right: '{{ trigger.n }}' }),
  ],
  [
    'a reply that is sent',
    workflow({ h: node('trigger/webhook', { respond: 'node' }), a: node('flow/respond') }, 'h -> a'),
  ],
  ['a name that shadows steps', workflow({ a: set('{{ [{ x: 1 }].map((steps) => steps.x) }}') }, 'start -> a')],
  [
    'collect reading its pass',
    workflow({ l: loop({ collect: '{{ [steps.a, loop.item, steps.l.index] }}' }), a: set(1) }, 'start -> l.each -> a'),
  ],
  ['an unfinished node that is disabled', workflow({ a: node('http/request', {}, { disabled: true }) }, 'start -> a')],
])('%s is valid', (_, document) => {
  expect(validateDocument(document, catalogue)).toEqual([]);
});

test.each([
  ['an item where there is none', only(set('{{ item.id }}')), /"item" is not defined/],
  [
    'a zone that is not what it seems',
    workflow({ a: node('trigger/schedule', { cron: '@daily', timezone: 'BST' }) }),
    /Europe\/London/,
  ],
  [
    'a reply that its webhook ignores',
    workflow({ h: node('trigger/webhook'), a: node('flow/respond') }, 'h -> a'),
    /Set "respond" to "node"/,
  ],
  ['a reply without a webhook', only(node('flow/respond')), /nobody gets this reply/],
  ['a rule without an operator', filter({ all: [{ left: 1 }] }), /needs one of the operators/],
  ['a rule that reads no step', filter({ all: ['{{ steps.gone }}'] }), /refers to no node/],
])('%s is a warning', (_, document, message) => {
  expect(validateDocument(document, catalogue)).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(message) },
  ]);
});

test('a mistyped field, an unknown name and a lone node are warnings', () => {
  const issues = validateDocument(
    workflow({ a: node('http/request', { url: '{{ start.url }}', methd: 'POST' }) }),
    catalogue,
  );
  expect(issues.filter(isBlocking)).toEqual([]);
  expect(issues.map(({ message }) => message).join()).toMatch(
    /never runs.*Did you mean "method".*Did you mean steps.start/,
  );
});
