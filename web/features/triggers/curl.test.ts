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
