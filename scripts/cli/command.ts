import { readFileSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { BodyError } from '../../plugins/_sdk/body/errors.ts';
import { decodeText } from '../../plugins/_sdk/body/text.ts';
import type { WorkflowSummary } from '../../worker/shapes/common.ts';
import { UserError } from '../environment/user-error.ts';
import { DEFAULT_PORT } from '../serve/defaults.ts';
import { Client } from './client.ts';

/** 0 is success. */
export const EXIT = {
  /** The command worked, and what it found is bad: a failed run, an invalid document, a conflict. */
  negative: 1,
  /** The command could not do its job. */
  trouble: 2,
};

export interface Session {
  readonly client: Client;
  /** Whether a key or an address was given. */
  namesInstance: boolean;
  /** Prints a line for people. With --json it prints nothing. */
  say(line: string): void;
  isJson: boolean;
}

export interface Outcome {
  /** What --json prints. */
  result: unknown;
  isNegative?: boolean;
}

/** Names and messages are users' text, which must not steer the terminal. */
export const printable = (text: string) => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

/** Gives a command the flags that name an instance, and runs `action` against it. */
export function against<Flags>(
  command: Command,
  action: (session: Session, flags: Flags, operands: string[]) => Promise<Outcome>,
): void {
  command
    .addOption(
      new Option('--url <address>', 'the instance').env('RUNNEL_URL').default(`http://127.0.0.1:${DEFAULT_PORT}`),
    )
    .addOption(new Option('--key <key>', 'an API key').env('RUNNEL_API_KEY'))
    .option('--json', 'print the result as JSON')
    .action(async () => {
      const flags = command.opts<{ url: string; key?: string; json?: boolean }>();
      const isJson = flags.json === true;
      const key = flags.key ?? process.env.RUNNEL_ADMIN_KEY;
      const say = (line: string) => void (isJson || console.log(printable(line)));
      const session: Session = {
        // Made when it is wanted, since it refuses to be without a key.
        get client() {
          return new Client(flags.url, key);
        },
        namesInstance: Boolean(key) || command.getOptionValueSource('url') !== 'default',
        say,
        isJson,
      };
      const { result, isNegative } = await action(session, flags as Flags, command.processedArgs.flat());
      if (isJson) console.log(JSON.stringify(result, null, 2));
      if (isNegative) process.exitCode = EXIT.negative;
    });
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It takes a whole number above 0.');
  return Number(text);
}

export const versionChoice = (text: string) => (text === 'draft' || text === 'published' ? text : wholeNumber(text));

/** A file's bytes, or those of standard input for `-`. */
export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    throw new UserError(`${path} cannot be read: ${(error as Error).message}`);
  }
}

export function readText(path: string): string {
  try {
    return decodeText(readBytes(path));
  } catch (error) {
    throw error instanceof BodyError ? new UserError(`${path}: ${error.message}`) : error;
  }
}

/** The id of the workflow that has this id or this name. */
export async function findWorkflowId(client: Client, idOrName: string): Promise<string> {
  if (/^[0-9a-z]{24}$/.test(idOrName)) return idOrName;
  const all = await Array.fromAsync(client.list<WorkflowSummary>('/workflows', { documents: 'false' }));
  const [match, ...others] = all.filter(({ name }) => name === idOrName);
  if (!match) throw new UserError(`No workflow has the id or the name "${idOrName}"`);
  if (others.length > 0)
    throw new UserError(
      `Several workflows are named "${idOrName}". Use an id: ${[match, ...others].map(({ id }) => id).join(', ')}`,
    );
  return match.id;
}
