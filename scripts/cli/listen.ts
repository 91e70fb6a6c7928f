import { type Command, Option } from 'commander';
import type { WorkflowSummary } from '../../worker/shapes/common.ts';
import { forwardDeliveries } from '../serve/relay.ts';
import { Client } from './client.ts';
import { against, findWorkflowId, printable, type Session } from './command.ts';

interface Flags {
  forward: string;
  forwardKey?: string;
  workflow?: string;
  trigger?: string;
  cursor?: string;
  all?: boolean;
}

/** Ids differ between instances, so a workflow that the target does not have under its id is found by its name. */
function matchByName(source: Client, target: Client) {
  const found = new Map<string, string>();
  const listOf = (client: Client) =>
    Array.fromAsync(client.list<WorkflowSummary>('/workflows', { documents: 'false' }));
  return async (id: string): Promise<string> => {
    if (found.has(id)) return found.get(id) as string;
    const [ours, theirs] = await Promise.all([listOf(source), listOf(target)]);
    const name = ours.find((workflow) => workflow.id === id)?.name;
    const namesakes = theirs.filter((workflow) => workflow.name === name);
    const match = theirs.find((workflow) => workflow.id === id) ?? (namesakes.length === 1 ? namesakes[0] : undefined);
    if (match) found.set(id, match.id);
    return match?.id ?? id;
  };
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
    idAtTarget: flags.forwardKey ? matchByName(client, new Client(flags.forward, flags.forwardKey)) : undefined,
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
      .requiredOption('--forward <address>', "a webhook's address, or another instance's origin")
      .addOption(
        new Option(
          '--forward-key <key>',
          'a key that may write there, to find workflows by name and pass their checks',
        ).env('RUNNEL_FORWARD_KEY'),
      )
      .option('--workflow <workflow>', "only this workflow's deliveries")
      .option('--trigger <node>', "only this trigger's")
      .option('--cursor <cursor>', 'go on from where an earlier listen stopped')
      .option('--all', 'begin with the deliveries of the last 24 hours'),
    listen,
  );
}
