import { groupPairs, readBytes } from '../../../plugins/_sdk/index.ts';
import { startRun } from '../../engine/client.ts';
import { fromVersion } from '../../engine/launch.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { derivedId, randomId } from '../../store/ids.ts';
import { findPublished } from '../../store/versions.ts';
import { webhookTrigger } from '../../workflow/builtins/triggers.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { hasEnded, type Run } from '../../workflow/run.ts';
import { parseBody } from './body.ts';

const RESULT_WAIT_MS = 30_000;
const CREDENTIAL_HEADERS = /^(authorization|proxy-authorization|cookie|x-api-key)$/;

export interface Delivery {
  request: Request;
  workflowId: string;
  nodeId: string;
  /** Throws a refusal unless the request carries a key that may start this workspace's workflows. */
  requireKey(workspaceId: string): Promise<void>;
}

function answerWithResult({ id: runId, status, output, error }: Run): Response {
  if (!hasEnded(status)) return Response.json({ runId }, { status: 202 });
  const headers = { 'runnel-run-id': runId };
  if (status === 'succeeded') return Response.json(output, { headers });
  // The sender may be anyone, so the step's own message, which can quote other services, stays in the run.
  const message =
    status === 'cancelled' ? 'The run was cancelled' : `The run failed${error?.node ? ` at "${error.node}"` : ''}`;
  return Response.json({ error: { code: `run_${status}`, message }, runId }, { status: 500, headers });
}

export async function receiveWebhook(
  env: Env,
  { request, workflowId, nodeId, requireKey }: Delivery,
): Promise<Response> {
  const published = await findPublished(database(env), workflowId);
  const node = published?.document.nodes.find(
    ({ id, type, disabled }) => id === nodeId && type === webhookTrigger.type && !disabled,
  );
  if (!published || !node)
    throw new Refusal(
      'not_found',
      'No published workflow has a webhook at this address. Publish it, and check the address',
    );
  const { auth, respond } = webhookTrigger.input.parse(node.config);
  if (auth !== 'none') await requireKey(published.workspaceId);

  const input = {
    method: request.method,
    headers: Object.fromEntries([...request.headers].filter(([name]) => !CREDENTIAL_HEADERS.test(name))),
    query: groupPairs(new URL(request.url).searchParams),
    body: parseBody(await readBytes(request, limits.valueBytes), request.headers.get('content-type')),
  };
  const key = request.headers.get('idempotency-key');
  const id = key ? derivedId(workflowId, nodeId, 'delivery', key) : randomId();
  const run = await startRun(
    env,
    { ...fromVersion(published, nodeId), id, input },
    respond === 'result' ? RESULT_WAIT_MS : 0,
  );
  return respond === 'result' ? answerWithResult(run) : Response.json({ runId: run.id }, { status: 202 });
}
