import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { paths } from '../lib/paths.ts';
import { UserError } from '../lib/user-error.ts';
import { ApiError } from './client.ts';
import { EXIT, printable } from './command.ts';
import { addInstanceCommands } from './instance.ts';
import { addListenCommand } from './listen.ts';
import { addRunCommands } from './runs.ts';
import { addSyncCommands } from './sync.ts';
import { addTransferCommands } from './transfer.ts';

const { version, description } = JSON.parse(readFileSync(join(paths.root, 'package.json'), 'utf8'));
const program = new Command('runnel')
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .exitOverride();
program.addHelpText(
  'after',
  '\nExit codes: 0 all is well; 1 a run failed, a document is invalid, or there is a conflict; 2 the command could not be done',
);

for (const add of [addInstanceCommands, addSyncCommands, addRunCommands, addTransferCommands, addListenCommand])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT.trouble);
  if (!(error instanceof UserError)) console.error(error);
  else if (process.argv.includes('--json'))
    console.log(
      JSON.stringify(
        { error: { message: error.message, issues: error instanceof ApiError ? error.issues : [] } },
        null,
        2,
      ),
    );
  else console.error(printable(error.message));
  process.exit(
    error instanceof ApiError && (error.status === 409 || error.status === 422) ? EXIT.negative : EXIT.trouble,
  );
}
