import { hasEnded, type Run, type RunMessage, type StepSummary } from '../../worker/workflow/run.ts';
import { segment } from './client.ts';
import type { Outcome, Session } from './command.ts';

export function describeStep({ key, status, attempts, error, wakesAt }: StepSummary): string {
  const notes = [attempts > 1 && `attempt ${attempts}`, wakesAt && `until ${wakesAt}`, error?.message].filter(Boolean);
  return `${status.padEnd(9)} ${key}${notes.length > 0 ? `  (${notes.join('; ')})` : ''}`;
}

/** Prints a run's steps as they change, and then how it ended. The socket only decorates: the result comes by HTTP. */
export async function followRun({ client, say, isJson }: Session, started: Run): Promise<Outcome> {
  const path = `/runs/${segment(started.id)}`;
  const printed = new Map<string, string>();
  function print(step: StepSummary): void {
    const line = describeStep(step);
    if (printed.get(step.key) !== line) say(line);
    printed.set(step.key, line);
  }

  say(`Run ${started.id}`);
  const headers = { authorization: `Bearer ${client.key}` };
  const socket = isJson
    ? undefined
    : new WebSocket(`${client.origin.replace(/^http/, 'ws')}/api${path}/live`, { headers });
  const listening = new AbortController();
  socket?.addEventListener('message', ({ data }) => (JSON.parse(data) as RunMessage).steps.forEach(print), listening);

  let run = started;
  try {
    while (!hasEnded(run.status)) run = await client.call('GET', `${path}?wait=30`);
  } finally {
    listening.abort();
    socket?.close();
  }
  if (!isJson) for await (const step of client.list<StepSummary>(`${path}/steps`, { data: 'false' })) print(step);

  say(
    `The run ${run.status === 'cancelled' ? 'was cancelled' : run.status}${run.error ? `: ${run.error.message}` : ''}`,
  );
  if (run.status === 'succeeded') say(JSON.stringify(run.output, null, 2));
  return { result: run, isNegative: run.status !== 'succeeded' };
}
