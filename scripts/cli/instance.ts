import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { paths } from '../environment/paths.ts';
import { UserError } from '../environment/user-error.ts';
import { DEFAULT_DATA, DEFAULT_PORT } from '../serve/defaults.ts';
import { against, type Session } from './command.ts';

async function start(flags: { port: string; data: string }): Promise<void> {
  if (!existsSync(paths.miniflareOptions))
    throw new UserError('There is no build to serve. In a checkout, use npm start');
  // Loaded here, since Miniflare would slow every other command.
  const { serve } = await import('../serve/serve.ts');
  await serve(flags, (await import('../serve/local-server.ts')).startLocalServer);
}

async function makeResetLink({ client, say }: Session, _flags: unknown, [email]: string[]) {
  const result = await client.call<{ url: string; expiresAt: string }>('POST', '/reset-links', { email });
  say(`This link sets a new password, once, until ${result.expiresAt}:\n  ${result.url}`);
  return { result };
}

export function addInstanceCommands(program: Command): void {
  program
    .command('start')
    .description('serve Runnel on this machine')
    .option('--port <number>', 'the port, on 127.0.0.1', DEFAULT_PORT)
    .option('--data <folder>', 'the folder that holds all state', DEFAULT_DATA)
    .action(start);
  against(
    program.command('reset-link <email>').description("make a link that sets a member's password; needs the admin key"),
    makeResetLink,
  );
}
