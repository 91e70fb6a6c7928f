import { spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { wranglerScript } from '../environment/paths.ts';
import { UserError } from '../environment/user-error.ts';
import '../environment/no-telemetry.ts';

export class WranglerError extends UserError {}

interface Options {
  env?: Record<string, string>;
  interactive?: boolean;
}

/** Runs wrangler and gives what it printed. Its warnings go on to the user. */
export function wrangler(words: string[], { env, interactive }: Options = {}): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, [wranglerScript(), ...words], {
    encoding: 'utf8',
    // The build has applied CLOUDFLARE_ENV already. The banner would look for a newer wrangler.
    env: { ...process.env, CLOUDFLARE_ENV: undefined, WRANGLER_HIDE_BANNER: 'true', ...env },
    // With no terminal, wrangler takes the default answer to its own questions, so the user is asked only once.
    stdio: interactive ? 'inherit' : ['ignore', 'pipe', 'pipe'],
  });
  const printed = stripVTControlCharacters(stdout ?? '');
  const warnings = stripVTControlCharacters(stderr ?? '').trim();
  if (status !== 0) throw new WranglerError(`wrangler ${words[0]} failed:\n${`${printed}\n${warnings}`.trim()}`);
  if (warnings) console.error(warnings);
  return printed;
}

/** The JSON in a command's output, which a notice may come before. The output may be secret, so it is never shown. */
export function jsonIn<Value>(output: string): Value {
  try {
    return JSON.parse(output.slice(output.search(/^[[{]/m)));
  } catch {
    throw new UserError('wrangler printed something other than JSON');
  }
}
