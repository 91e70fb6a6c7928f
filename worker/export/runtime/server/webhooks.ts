import { groupPairs, headerText, inCharsetOf, mediaTypeOf } from '../../../../plugins/_sdk/index.ts';
import { pathForRun } from '../../../workflow/webhook-path.ts';
import { files } from '../files.ts';
import type { Reply } from '../run.ts';
import { readBody, refuse } from './http.ts';
import { type Runs, watch } from './runs.ts';

export interface Webhook {
  /** Whether anyone may call it, without the token. */
  open: boolean;
  respond: 'ack' | 'result' | 'node';
  waitSeconds: number;
}

async function toResponse({ status, headers, body }: Reply): Promise<Response> {
  const type = new Headers(headers).get('content-type');
  const content = typeof body === 'string' ? inCharsetOf(type, body) : body && (await files.open(body));
  return new Response([204, 205, 304].includes(status) ? null : (content as ReadableStream), { status, headers });
}

export async function receiveWebhook(
  request: Request,
  runs: Runs,
  trigger: string,
  webhook: Webhook,
): Promise<Response> {
  const headers = [...request.headers].filter(([name]) => name !== 'authorization' && name !== 'cookie');
  const input = {
    method: request.method,
    path: pathForRun(new URL(request.url).pathname.replace(/^\/hooks\/[^/]*/, '')),
    headers: Object.fromEntries(headers.map(([name, value]) => [name, headerText(value)])),
    query: groupPairs(new URL(request.url).searchParams),
    body: (await readBody(request, mediaTypeOf(request.headers.get('content-type')))) ?? null,
  };
  const runId = await runs.start({ trigger, input });
  const accepted = Response.json({ runId }, { status: 202 });
  if (webhook.respond === 'ack') return accepted;

  const findReply = webhook.respond === 'node' ? () => runs.reply(runId) : undefined;
  const { state, reply } = await watch(runs, runId, webhook.waitSeconds, findReply);
  if (reply) return toResponse(reply);
  if (state?.status === 'failed') return refuse(500, `Run ${runId} failed`);
  return state?.status === 'succeeded' && !findReply ? Response.json(state.output) : accepted;
}
