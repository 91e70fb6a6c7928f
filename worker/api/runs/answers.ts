import { html } from 'hono/html';
import { z } from 'zod';
import { decodeText, mediaTypeOf, readBytes } from '../../../plugins/_sdk/index.ts';
import { callRun } from '../../engine/client/runs.ts';
import type { Question } from '../../engine/object/answers.ts';
import type { Decision } from '../../engine/steps/flow/waits.ts';
import { parseOrRefuse } from '../../operations/input.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { listRunsAwaitingApproval } from '../../store/runs.ts';
import { pageResponse } from '../../triggers/page.ts';
import { limits } from '../../workflow/limits.ts';
import { isRefusal, Refusal } from '../../workflow/refusal.ts';
import { approvalSchema } from '../../workflow/run.ts';
import { readJson, route } from '../routing/route.ts';

const decisionSchema = z
  .object({
    approved: z.union([z.boolean(), z.stringbool()], 'Give true or false'),
    comment: z.string().max(10_000).nullish(),
  })
  .transform(({ approved, comment }): Decision => ({ approved, comment: comment?.trim() || null }));

function describeAnswer({ kind, state, answer, answeredAt }: Question) {
  if (state === 'closed') return html`<p role="status">This is no longer waiting for an answer.</p>`;
  const when = html`<p class="muted">${answeredAt?.slice(0, 16).replace('T', ' ')} UTC</p>`;
  if (kind === 'event') return html`<p role="status"><strong>Received.</strong></p>${when}`;
  const { approved, comment } = answer as Decision;
  return html`<p role="status"><strong>${approved ? 'Approved.' : 'Rejected.'}</strong></p>${comment && html`<p>${comment}</p>`}${when}`;
}

const FORMS = {
  event: html`<form method="post"><div class="row"><button class="primary">Continue the run</button></div></form>`,
  approval: html`<form method="post">
<label>Comment <textarea name="comment" rows="3" maxlength="10000"></textarea></label>
<div class="row"><button class="primary" name="approved" value="true">Approve</button><button name="approved" value="false">Reject</button></div>
</form>`,
};

function showQuestion(question: Question): Promise<Response> {
  const { workflow, label, message, state, kind } = question;
  return pageResponse(
    label,
    html`<p class="muted">${workflow}</p>${message && html`<p>${message}</p>`}${state === 'open' ? FORMS[kind] : describeAnswer(question)}`,
  );
}

async function readReply(request: Request): Promise<unknown> {
  if (mediaTypeOf(request.headers.get('content-type')) !== 'application/x-www-form-urlencoded')
    return readJson(request);
  const bytes = await readBytes(request, limits.valueBytes);
  const text = decodeText(bytes);
  // curl calls every body a form.
  return /^\s*[{[]/.test(text)
    ? readJson(new Request(request.url, { method: 'POST', body: bytes }))
    : Object.fromEntries(new URLSearchParams(text));
}

/** Only a POST answers, since mail scanners open links. */
async function followLink(
  env: Env,
  request: Request,
  { runId, token }: { runId: string; token: string },
): Promise<Question> {
  const question = await callRun(env, runId, (run) => run.question({ token }));
  if (request.method !== 'POST' || question.state !== 'open') return question;
  const reply = await readReply(request);
  const answer = question.kind === 'approval' ? parseOrRefuse(decisionSchema, reply ?? {}, 'The decision') : reply;
  return callRun(env, runId, (run) => run.question({ token }, { answer }));
}

export const answerRoutes = [
  route({
    method: 'all',
    path: '/wait/{runId}/{token}',
    access: 'public',
    async handle({ env, request, params }) {
      const { headers } = request;
      const wantsJson = [headers.get('accept'), headers.get('content-type')].some((type) => type?.includes('json'));
      if (wantsJson) return Response.json(await followLink(env, request, params));
      try {
        return await showQuestion(await followLink(env, request, params));
      } catch (error) {
        if (!isRefusal(error) || error.code !== 'not_found') throw error;
        return pageResponse(
          'This link does not work',
          html`<p>It is incomplete, or its run has been cleared.</p>`,
          404,
        );
      }
    },
  }),
  route({
    method: 'get',
    path: '/api/approvals',
    access: 'read',
    summary: 'List the approvals that runs are waiting for. The limit counts runs',
    query: pageQuery,
    reply: pageOf(approvalSchema),
    async handle({ requester: { env, workspaceId }, query }) {
      const { items, next } = await listRunsAwaitingApproval(database(env), workspaceId, query);
      return {
        items: items.flatMap(({ id, workflowId, approvals }) =>
          (approvals ?? []).map((approval) => ({ runId: id, workflow: workflowId, ...approval })),
        ),
        next,
      };
    },
  }),
  route({
    method: 'post',
    path: '/api/runs/{id}/steps/{key}/decision',
    access: 'write',
    summary: 'Approve or reject. Refused with 409 once the step has been decided',
    describedBody: z.object({ approved: z.boolean(), comment: z.string().optional() }),
    reply: z.object({ approved: z.boolean(), comment: z.string().nullable() }),
    async handle({ requester: { env, workspaceId }, params: { id, key }, request }) {
      const answer = parseOrRefuse(decisionSchema, (await readJson(request)) ?? {}, 'The decision');
      const { kind } = await callRun(env, id, (run) => run.question({ workspaceId, key }));
      if (kind !== 'approval') throw new Refusal('bad_request', `The step "${key}" waits for an event, not a decision`);
      const { accepted, state } = await callRun(env, id, (run) => run.question({ workspaceId, key }, { answer }));
      if (accepted) return answer;
      throw new Refusal(
        'conflict',
        state === 'answered' ? 'Someone has already decided this' : 'This is no longer waiting for a decision',
      );
    },
  }),
];
