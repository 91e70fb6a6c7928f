import { type Command, Option } from 'commander';
import { BodyError } from '../../plugins/_sdk/body/errors.ts';
import { parseJson } from '../../plugins/_sdk/body/json.ts';
import { limits } from '../../worker/workflow/limits.ts';
import type { ReplayReport } from '../../worker/workflow/replay.ts';
import { RUN_STATUSES, type Run, type RunSummary, type Step } from '../../worker/workflow/run.ts';
import { UserError } from '../environment/user-error.ts';
import { segment } from './client.ts';
import {
  against,
  findWorkflowId,
  type Outcome,
  readText,
  type Session,
  versionChoice,
  wholeNumber,
} from './command.ts';
import { describeStep, followRun } from './follow.ts';

type Version = number | 'draft' | 'published';

function readInput(given: string | undefined): unknown {
  if (given === undefined) return undefined;
  try {
    return parseJson(given.startsWith('@') ? readText(given.slice(1)) : given, limits.valueDepth);
  } catch (error) {
    throw error instanceof BodyError ? new UserError(`--input: ${error.message}`) : error;
  }
}

function detach({ say }: Session, run: Run): Outcome {
  say(run.id);
  return { result: run };
}

async function run(
  session: Session,
  flags: { input?: string; version?: Version; wait: boolean },
  [workflow = '']: string[],
) {
  const body = { input: readInput(flags.input), version: flags.version };
  const started = await session.client.call<Run>(
    'POST',
    `/workflows/${await findWorkflowId(session.client, workflow)}/runs`,
    body,
  );
  return flags.wait ? followRun(session, started) : detach(session, started);
}

async function listRuns(
  { client, say }: Session,
  flags: { status?: string; search?: string; limit: number },
  [name]: string[],
) {
  const query = {
    workflow: name && (await findWorkflowId(client, name)),
    status: flags.status,
    q: flags.search,
    limit: String(Math.min(flags.limit, limits.pageSize)),
  };
  const items: RunSummary[] = [];
  for await (const item of client.list<RunSummary>('/runs', query)) {
    const { id, createdAt, status, workflow, title, error } = item;
    say([id, createdAt, status.padEnd(9), workflow, title, error?.message.split('\n')[0]].filter(Boolean).join('  '));
    if (items.push(item) === flags.limit) break;
  }
  if (items.length === 0) say('No runs');
  return { result: { items } };
}

async function showLogs({ client, say }: Session, flags: { data?: boolean }, [id = '']: string[]) {
  const steps = await Array.fromAsync(client.list<Step>(`/runs/${segment(id)}/steps`));
  for (const step of steps) {
    say(describeStep(step));
    for (const { at, message } of step.retries) say(`  ${at} retried after: ${message}`);
    for (const line of step.logs) say(`  | ${line}`);
    if (flags.data && step.status !== 'skipped')
      say(`  input  ${JSON.stringify(step.input)}\n  output ${JSON.stringify(step.output)}`);
  }
  return { result: { items: steps } };
}

async function retry(session: Session, flags: { version?: Version; wait: boolean }, ids: string[]) {
  const { client, say } = session;
  const [only = ''] = ids;
  if (ids.length === 1) {
    const retried = await client.call<Run>('POST', `/runs/${segment(only)}/retry`, { version: flags.version });
    return flags.wait ? followRun(session, retried) : detach(session, retried);
  }
  const result = await client.call<{ items: { id: string; error: string | null }[] }>('POST', '/runs/retry', {
    ids,
    version: flags.version,
  });
  for (const { id, error } of result.items) say(`${id}  ${error ?? 'retried'}`);
  return { result, isNegative: result.items.some(({ error }) => error) };
}

async function replay({ client, say }: Session, { limit }: { limit: number }, [workflow = '']: string[]) {
  const result = await client.call<{ items: ReplayReport[] }>(
    'POST',
    `/workflows/${await findWorkflowId(client, workflow)}/replay`,
    { limit },
  );
  for (const { runId, status, replayStatus, changes, omitted } of result.items) {
    say(
      `${runId}  ${changes.length === 0 ? 'the same' : 'differs'}${status === replayStatus ? '' : `: ${status}, and would have ${replayStatus}`}`,
    );
    for (const { key, kind, before, after } of changes)
      say(`  ${kind.padEnd(7)} ${key ?? '(result)'}: ${JSON.stringify(before)} → ${JSON.stringify(after)}`);
    if (omitted > 0) say(`  and ${omitted} more`);
  }
  if (result.items.length === 0) say('There are no ended runs to replay');
  return {
    result,
    isNegative: result.items.some(({ changes, status, replayStatus }) => changes.length > 0 || status !== replayStatus),
  };
}

export function addRunCommands(program: Command): void {
  const command = (usage: string, description: string) => program.command(usage).description(description);
  against(
    command('run <workflow>', 'run a workflow, by id or name, and follow its steps')
      .option('--input <json>', 'the input, or @file, or @- for standard input')
      .option('--version <version>', 'draft (the default), published, or a number', versionChoice)
      .option('--no-wait', "print the run's id and return"),
    run,
  );
  against(
    command('runs [workflow]', 'list runs, newest first')
      .addOption(new Option('--status <status>', 'only runs with this status').choices(RUN_STATUSES))
      .option('--search <text>', 'only runs with this text in their title or payload')
      .option('--limit <count>', 'how many', wholeNumber, 20),
    listRuns,
  );
  against(
    command('logs <run>', "show a run's steps, with their logs and errors").option(
      '--data',
      'show inputs and outputs too',
    ),
    showLogs,
  );
  against(
    command('retry <runs...>', 'go on with failed runs from their failed steps; one run is also followed')
      .option('--version <version>', 'go on with a corrected version: draft, published, or a number', versionChoice)
      .option('--no-wait', "print the run's id and return"),
    retry,
  );
  against(
    command('replay <workflow>', 'check the draft against recent runs; exits with 1 if any would differ').option(
      '--limit <count>',
      'how many runs',
      wholeNumber,
      10,
    ),
    replay,
  );
}
