import { expect, test } from 'vitest';
import released from '../../worker/compatibility/format-1/cli.json';
import { program } from './program.ts';

test('every command and flag of the first release is still there', () => {
  const offered = program.commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags }) => `${command.name()} ${flags}`),
  ]);
  expect(offered).toEqual(expect.arrayContaining(released));
});
