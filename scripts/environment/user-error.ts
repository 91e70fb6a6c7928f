/** A problem that the person at the terminal can mend. It is printed without a stack. */
export class UserError extends Error {}

export async function runCommand(command: () => Promise<void>): Promise<void> {
  try {
    await command();
  } catch (error) {
    const isBadFlag = error instanceof Error && 'code' in error && String(error.code).startsWith('ERR_PARSE_ARGS');
    console.error(error instanceof UserError || isBadFlag ? error.message : error);
    process.exit(1);
  }
}
