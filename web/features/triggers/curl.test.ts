import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { curlCommand } from './curl.ts';

test("a shell reads the command's address and header as text, and fills in the variable", () => {
  const odd = `a'b"$(echo c)\`echo d\`\\!`;
  const command = curlCommand(`http://a.test/${odd}`, { header: odd, prefix: '', secret: { variable: 'TOKEN' } });
  const words = execFileSync('sh', ['-c', `curl() { printf '%s\\n' "$@"; }; TOKEN='t 1'; ${command}`], {
    encoding: 'utf8',
  });
  expect(words.split('\n').slice(0, 3)).toEqual([`http://a.test/${odd}`, '-H', `${odd}: t 1`]);
});

test("the command sends the sample's method, query and body", () => {
  const wordsOf = (sample) =>
    execFileSync('sh', ['-c', `curl() { printf '%s\\n' "$@"; }; ${curlCommand('http://a.test', undefined, sample)}`], {
      encoding: 'utf8',
    })
      .trim()
      .split('\n');
  expect(wordsOf({ method: 'PUT', query: { a: ['1', 'b&c'] }, body: { note: "it's $HOME" } })).toEqual([
    'http://a.test?a=1&a=b%26c',
    ...['-X', 'PUT', '-H', 'Content-Type: application/json', '--data-raw', '{"note":"it\'s $HOME"}'],
  ]);
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  expect(wordsOf({ method: 'POST', headers, body: { a: 'b c' } }).at(-1)).toBe('a=b+c');
  expect(wordsOf({ method: 'GET', body: null })).toEqual(['http://a.test']);
});
