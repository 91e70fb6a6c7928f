import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { PatternMatcher } from './match.ts';

const matches = (source, text, flags) => new PatternMatcher().test(source, text, flags);

const { pattern } = fc.letrec((tie) => ({
  pattern: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((options) => options.join('|')),
  sequence: fc.array(fc.tuple(tie('atom'), tie('count')), { maxLength: 3 }).map((terms) => terms.flat().join('')),
  count: fc.constantFrom('', '', '', '', '*', '+', '?', '*?', '+?', '{2}', '{0,2}', '{1,}'),
  atom: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...'a a b b . 😀 [ab] [^a] \\w \\s \\S \\1 \\2 (?:^) (?:$) (?:\\b) (?:\\B)'.split(' ')),
    fc
      .tuple(fc.constantFrom('(', '(', '(?:', '(?=', '(?!', '(?<=', '(?<!'), tie('pattern'))
      .map(([opening, body]) => (opening === '(' ? `(${body})` : `(?:${opening}${body}))`)),
  ),
}));

test("random patterns give the answers of the platform's own engine", () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'a', 'b', 'A', ' ', '\n', '😀'), maxLength: 6 });
  const answers = [];
  const property = fc.property(pattern, text, fc.boolean(), (body, text, isUnicode) => {
    // Unanchored, V8 also tries between the halves of a surrogate pair, where the standard does not.
    const [source, flags] = isUnicode
      ? [`^(?:${body})$`.replace(/\\\d/g, 'a'), 'u']
      : [answers.length % 3 ? `^(?:${body})$` : body, ''];
    answers.push(new RegExp(source, flags).test(text));
    expect(matches(source, text, flags)).toBe(answers.at(-1));
  });
  fc.assert(property, { seed: 7, numRuns: 10_000 });
  expect(Math.min(...[true, false].map((kind) => answers.filter((answer) => answer === kind).length))).toBeGreaterThan(
    2000,
  );
});

test.each([
  ['^(?=.*\\d)(?=.*\\p{Lu})(?!.*(.)\\1\\1).{8,}$', 'Ärger 2030', 'Ärger 2000'],
  ['^(?<quote>["\']).*\\k<quote>$', '"a"', '"a\''],
  ['^(?i:ab)c$', 'ABc', 'ABC'],
  ['^[\\s\\S]{1,65535}$', 'a'.repeat(65_535), 'a'.repeat(65_536)],
  ['^(\\w+\\s?)*$', 'some words', `${'a'.repeat(5000)}!`],
  ['.*urgent.*', `${'x'.repeat(100_000)}urgent`, 'x'.repeat(100_000)],
  ['^([A-Za-z0-9+/]{4})*$', 'abcd'.repeat(1_000_000), 'abcde'],
])('/%s/ tells two texts apart', (source, good, bad) => {
  expect([matches(source, good, 'u'), matches(source, bad, 'u')]).toEqual([true, false]);
});

test.each([
  ['^(a+)+\\1$', /was stopped on a text of 61 characters, as it takes too much work/],
  ['^(?=(a|a)*$)', /too much work/],
  ['((a{1000}){1000}){1000}', /counts of repeats are too large/],
  ['(?:){99999999999}', /counts of repeats are too large/],
  ['(', /\/\(\/ is not a regular expression: Unterminated group/],
])('/%s/ is refused', (source, message) => {
  expect(() => matches(source, `${'a'.repeat(60)}!`)).toThrow(message);
});

test("a library's expressions are budgeted during a call, and not after it", () => {
  const Native = RegExp;
  const check = (pattern) =>
    new PatternMatcher().during(() => z.fromJSONSchema({ type: 'string', pattern }).safeParse(`${'a'.repeat(60)}!`));
  expect([check('^(a+)+$').success, check('^(a+)+!$').success]).toEqual([false, true]);
  expect(() => check('^(a+)+\\1$')).toThrow(/too much work/);
  expect(RegExp).toBe(Native);
});
