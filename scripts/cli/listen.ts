import { type Command, Option } from 'commander';
import { forwardDeliveries } from '../serve/relay.ts';
import { against, findWorkflowId, printable, type Session } from './command.ts';

interface Flags {
  forward: string;
  forwardKey?: string;
  workflow?: string;
  trigger?: string;
  cursor?: string;
  all?: boolean;
}

async function listen({ client, say, isJson }: Session, flags: Flags) {
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
  let reached: string | undefined;
  await forwardDeliveries({
    from: client.origin,
    key: client.key,
    to: flags.forward,
    toKey: flags.forwardKey,
    workflow: flags.workflow && (await findWorkflowId(client, flags.workflow)),
    trigger: flags.trigger,
    cursor: flags.all ? '' : flags.cursor,
    signal: stop.signal,
    onCursor(cursor) {
      if (reached === undefined) say(`Forwarding deliveries from ${client.origin} to ${flags.forward}`);
      reached = cursor;
    },
    onForwarded({ id, workflow, trigger }, { status, text }) {
      if (isJson) console.log(JSON.stringify({ id, workflow, trigger, status }));
      say(`${status} ${workflow}/${trigger}${status >= 400 ? `  ${text.slice(0, 200)}` : ''}`);
    },
    onRetry: (reason) => console.error(printable(reason)),
  });
  if (reached) say(`To go on from here, pass --cursor ${reached}`);
  return { result: { cursor: reached ?? null } };
}

export function addListenCommand(program: Command): void {
  against(
    program
      .command('listen')
      .description("pass an instance's webhook deliveries to another, byte for byte, until stopped")
      .requiredOption('--forward <address>', "a webhook's address, or an origin to keep each delivery's own path")
      .addOption(
        new Option('--forward-key <key>', 'a key that may write there, for webhooks that need a key or a token').env(
          'RUNNEL_FORWARD_KEY',
        ),
      )
      .option('--workflow <workflow>', "only this workflow's deliveries")
      .option('--trigger <node>', "only this trigger's")
      .option('--cursor <cursor>', 'go on from where an earlier listen stopped')
      .option('--all', 'begin with the deliveries of the last 24 hours'),
    listen,
  );
}
