import { Console } from 'node:console';
import { randomUUID } from 'node:crypto';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { decodeText, messageOf, parseJson } from '../../../../plugins/_sdk/index.ts';
import { isObject } from '../../../workflow/json.ts';
import { limits } from '../../../workflow/limits.ts';
import { Inbox } from '../inbox.ts';
import { type Project, type Start, startRun } from '../start.ts';
import { describeError } from '../step-error.ts';
import { nodeHost } from './host.ts';

const OPTIONS = { trigger: { type: 'string' }, 'run-id': { type: 'string' } } as const;

const readJson = (text: string) => (text.trim() === '' ? {} : parseJson(text, limits.valueDepth));

/** Takes events from stdin, one to a line: `{"event": "paid", "payload": {}}`. Gives a function that stops. */
function listenForEvents(inbox: Inbox): () => void {
  const lines = createInterface({ input: process.stdin });
  lines.on('line', (line) => {
    try {
      if (line.trim() === '') return;
      const message = readJson(line);
      if (!isObject(message) || typeof message.event !== 'string') throw new Error('It needs an "event"');
      inbox.deliver({ event: message.event, payload: message.payload ?? null });
    } catch (error) {
      console.error(`That line is not an event. ${messageOf(error)}`);
    }
  });
  return () => {
    lines.close();
    process.stdin.destroy();
  };
}

async function readCommand(triggers: string[]): Promise<{ id: string; start: Start; usedStdin: boolean }> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const { trigger = triggers[0] ?? '', 'run-id': id = randomUUID() } = values;
  if (!triggers.includes(trigger)) throw new Error(`--trigger must be one of: ${triggers.join(', ')}`);
  if (positionals.length > 1) throw new Error('Give the input as one argument, in quotes');
  const usedStdin = positionals.length === 0 && !process.stdin.isTTY;
  const text = usedStdin ? decodeText(await buffer(process.stdin)) : (positionals[0] ?? '');
  return { id, start: { trigger, input: readJson(text) }, usedStdin };
}

/** Prints the result as JSON. Exits with 1 when the run fails, and with 2 when it could not start. */
export async function runFromCommandLine(project: Project, triggers: string[]): Promise<void> {
  // Whatever the steps log goes to stderr, so that stdout holds the result alone.
  globalThis.console = new Console(process.stderr);
  // Runnel's clock is in UTC.
  process.env.TZ ??= 'UTC';
  const command = await readCommand(triggers).catch((error) => console.error(messageOf(error)));
  if (!command) {
    process.exitCode = 2;
    return;
  }

  const inbox = new Inbox();
  const stopListening = project.listens && !command.usedStdin ? listenForEvents(inbox) : undefined;
  try {
    const output = await startRun(nodeHost(inbox), command.id, project, command.start);
    process.stdout.write(`${JSON.stringify(output, null, 2)}\n`);
  } catch (error) {
    const { message, node } = describeError(error);
    console.error(node === null ? error : `${node}: ${message}`);
    process.exitCode = 1;
  } finally {
    stopListening?.();
  }
}
