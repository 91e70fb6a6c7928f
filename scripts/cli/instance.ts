import type { Command } from 'commander';
import { against, type Session } from './command.ts';

async function makeResetLink({ client, say }: Session, _flags: unknown, [email]: string[]) {
  const result = await client.call<{ url: string; expiresAt: string }>('POST', '/reset-links', { email });
  say(`This link sets a new password, once, until ${result.expiresAt}:\n  ${result.url}`);
  return { result };
}

export function addInstanceCommands(program: Command): void {
  against(
    program.command('reset-link <email>').description("make a link that sets a member's password; needs the admin key"),
    makeResetLink,
  );
}
