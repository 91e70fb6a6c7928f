import { CommanderError } from 'commander';
import { UserError } from '../lib/user-error.ts';
import { ApiError } from './client.ts';
import { EXIT, printable } from './command.ts';
import { program } from './program.ts';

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
