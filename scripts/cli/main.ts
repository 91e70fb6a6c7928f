import { CommanderError } from 'commander';
import { UserError } from '../environment/user-error.ts';
import { ApiError } from './client.ts';
import { EXIT, printable } from './command.ts';
import { program } from './program.ts';

/** The system's own errors name the file and the cause, so they need no stack either. */
const explainsItself = (error: unknown): error is Error =>
  error instanceof UserError || error instanceof CommanderError || (error instanceof Error && 'syscall' in error);

function report(error: unknown): void {
  if (!explainsItself(error)) console.error(error);
  else if (process.argv.includes('--json')) {
    const issues = error instanceof ApiError ? error.issues : [];
    console.log(JSON.stringify({ error: { message: error.message, issues } }, null, 2));
  } else if (!(error instanceof CommanderError)) console.error(printable(error.message));
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError && error.exitCode === 0) process.exit(0);
  report(error);
  const isVerdict = error instanceof ApiError && (error.status === 409 || error.status === 422);
  process.exit(isVerdict ? EXIT.negative : EXIT.trouble);
}
