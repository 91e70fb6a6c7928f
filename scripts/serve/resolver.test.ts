import { expect, test } from 'vitest';
import { resolveName } from './resolver.ts';

test("a name gives this machine's addresses for it", async () => {
  expect(await (await resolveName({ url: 'http://resolver/?name=localhost' })).json()).toContain('127.0.0.1');
});
