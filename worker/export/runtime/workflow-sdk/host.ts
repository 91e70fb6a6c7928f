import { createHook, getWorkflowMetadata, getWritable, sleep } from 'workflow';
import { Inbox } from '../inbox.ts';
import type { Host, Reply } from '../run.ts';
import { type Project, startRun, throwWithNode } from '../start.ts';

export const REPLY_STREAM = 'reply';
export const eventsToken = (runId: string) => `events:${runId}`;

async function writeReply(reply: Reply): Promise<void> {
  'use step';
  const writer = getWritable<Reply>({ namespace: REPLY_STREAM }).getWriter();
  await writer.write(reply);
  await writer.close();
}

/** One hook is open for the whole run, so that an event can come before the step that waits for it. */
async function collectEvents(runId: string, inbox: Inbox): Promise<void> {
  for await (const event of createHook<string>({ token: eventsToken(runId) })) inbox.deliver(JSON.parse(event));
}

/** Takes a `Start` and gives the run's output, both as JSON text, since the SDK refuses some keys of objects. */
export function runOnWorkflowSdk(project: Project, start: string): Promise<string> {
  const { workflowRunId } = getWorkflowMetadata();
  const inbox = new Inbox();
  if (project.listens) void collectEvents(workflowRunId, inbox);
  const host: Host = {
    // The SDK records each step function by itself, and fixes the clock between them.
    record: (_key, work) => work(),
    sleep: (_key, milliseconds) => sleep(milliseconds),
    waitForEvent: (_key, name, timeoutMs) => inbox.take(name, () => sleep(timeoutMs)),
    respond: (reply) => writeReply(reply),
  };
  return startRun(host, workflowRunId, project, JSON.parse(start)).then(JSON.stringify, throwWithNode);
}
