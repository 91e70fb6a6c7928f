import { inCharsetOf } from '../../../plugins/_sdk/index.ts';
import { callRun } from '../../engine/client/runs.ts';
import type { Reply } from '../../engine/journal/reply.ts';
import type { Env } from '../../store/bindings.ts';
import { openFile } from '../../store/files.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { hasEnded, type Run } from '../../workflow/run.ts';

const WITHOUT_BODY = new Set([204, 205, 304]);

export const acknowledge = ({ id: runId }: Run) => Response.json({ runId }, { status: 202 });

function reportFailure({ id: runId, status, error }: Run): Response {
  // The sender may be anyone, so the step's own message, which can quote other services, stays in the run.
  const message =
    status === 'cancelled' ? 'The run was cancelled' : `The run failed${error?.node ? ` at "${error.node}"` : ''}`;
  return Response.json({ error: { code: `run_${status}`, message }, runId }, { status: 500 });
}

export function answerWithResult(run: Run): Response {
  if (!hasEnded(run.status)) return acknowledge(run);
  return run.status === 'succeeded' ? Response.json(run.output) : reportFailure(run);
}

async function bodyOf(
  env: Env,
  workspaceId: string,
  { status, body }: Reply,
  type: string | null,
): Promise<BodyInit | null> {
  if (body === null || WITHOUT_BODY.has(status)) return null;
  if (typeof body === 'string') return inCharsetOf(type, body);
  const file = await openFile(env.FILES, workspaceId, body.fileId);
  if (!file) throw new Refusal('not_found', `The file "${body.name}" that the workflow answered with does not exist`);
  return file.body;
}

export async function answerWithReply(env: Env, workspaceId: string, runId: string, waitMs: number): Promise<Response> {
  const { run, reply } = await callRun(env, runId, (object) => object.reply(workspaceId, waitMs));
  if (!reply) return hasEnded(run.status) && run.status !== 'succeeded' ? reportFailure(run) : acknowledge(run);
  const headers = new Headers(reply.headers);
  // A sandbox does not hold a script that another page of this origin loads.
  if (/script/i.test(headers.get('content-type') ?? '')) headers.set('content-type', 'text/plain; charset=utf-8');
  return new Response(await bodyOf(env, workspaceId, reply, headers.get('content-type')), {
    status: reply.status,
    headers,
  });
}
