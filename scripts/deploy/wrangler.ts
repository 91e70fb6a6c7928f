import { spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { paths } from '../environment/paths.ts';
import { UserError } from '../environment/user-error.ts';
import '../environment/no-telemetry.ts';

export class WranglerError extends UserError {}

export type Wrangler = (words: string[], options?: { env?: Record<string, string>; interactive?: boolean }) => string;

/** Runs wrangler, or the script in RUNNEL_WRANGLER, and gives what it printed. */
export const wrangler: Wrangler = (words, { env, interactive } = {}) => {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [process.env.RUNNEL_WRANGLER ?? paths.wrangler, ...words],
    {
      cwd: paths.root,
      encoding: 'utf8',
      env: { ...process.env, ...env },
      // With no terminal, wrangler takes the default answer to its own questions, so the user is asked only once.
      stdio: interactive ? 'inherit' : ['ignore', 'pipe', 'pipe'],
    },
  );
  if (status === 0) return stripVTControlCharacters(stdout ?? '');
  const said = stripVTControlCharacters(`${stdout ?? ''}\n${stderr ?? ''}`).trim();
  throw new WranglerError(`wrangler ${words.slice(0, 3).join(' ')} failed:\n${said}`);
};

/** The JSON in a command's output, which a notice may come before. */
export function jsonIn<Value>(output: string): Value {
  try {
    return JSON.parse(output.slice(output.search(/^[[{]/m)));
  } catch {
    throw new UserError(`wrangler printed something other than JSON:\n${output}`);
  }
}

/** Undefined when the command fails in the one expected way. Any other failure is thrown, and never read as "absent". */
export function unless<Value>(expected: RegExp, command: () => Value): Value | undefined {
  try {
    return command();
  } catch (error) {
    if (error instanceof WranglerError && expected.test(error.message)) return undefined;
    throw error;
  }
}
