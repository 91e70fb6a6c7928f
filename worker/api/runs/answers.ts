import { html } from 'hono/html';
import { z } from 'zod';
import { decodeText, mediaTypeOf, readBytes } from '../../../plugins/_sdk/index.ts';
import { type Caller, requirePermission } from '../../auth/caller.ts';
import { callRun } from '../../engine/client/runs.ts';
import type { Question } from '../../engine/object/answers.ts';
import { parseOrRefuse } from '../../operations/input.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { listRunsAwaitingApproval } from '../../store/runs.ts';
import { pageResponse } from '../../triggers/page.ts';
import type { Decision } from '../../workflow/approval.ts';
import { toAddress } from '../../workflow/approval.ts';
import { limits } from '../../workflow/limits.ts';
import { isRefusal, Refusal } from '../../workflow/refusal.ts';
import { approvalRuleSchema, approvalSchema, signedDecisionSchema } from '../../workflow/run.ts';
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

function showQuestion(question: Question, runId: string): Promise<Response> {
  const { workflow, label, message, state, kind, members } = question;
  const form = members
    ? html`<p>Only members can decide this. <a href="/runs/${runId}">Sign in to decide</a></p>`
    : FORMS[kind];
  return pageResponse(
    label,
    html`<p class="muted">${workflow}</p>${message && html`<p>${message}</p>`}${state === 'open' ? form : describeAnswer(question)}`,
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
  const answer =
    question.kind === 'approval'
      ? { ...parseOrRefuse(decisionSchema, reply ?? {}, 'The decision'), by: 'someone with its link' }
      : reply;
  return callRun(env, runId, (run) => run.question({ token }, { answer }));
}

/** Whoever has a link may not be a member, and is not told who the members are. */
function withoutNames({ members: _, ...question }: Question): Question {
  if (question.kind !== 'approval' || !question.answer) return question;
  const { approved, comment } = question.answer as Decision;
  return { ...question, answer: { approved, comment } };
}

function nameOf({ user, key }: Caller): string {
  if (user) return user.email;
  return key ? `the key "${key.name}"` : 'the admin key';
}

export const answerRoutes = [
  route({
    method: 'all',
    path: '/wait/{runId}/{token}',
    access: 'public',
    async handle({ env, request, params }) {
      const { headers } = request;
      const wantsJson = [headers.get('accept'), headers.get('content-type')].some((type) => type?.includes('json'));
      if (wantsJson) return Response.json(withoutNames(await followLink(env, request, params)));
      try {
        return await showQuestion(await followLink(env, request, params), params.runId);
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
    method: 'get',
    path: '/api/runs/{id}/steps/{key}/decisions',
    access: 'read',
    summary: 'Read who may decide an approval that names its approvers or their number, and who has',
    reply: z.object({ rule: approvalRuleSchema.nullable(), decisions: z.array(signedDecisionSchema) }),
    async handle({ requester: { env, workspaceId }, params: { id, key } }) {
      const { members } = await callRun(env, id, (run) => run.question({ workspaceId, key }));
      return { rule: members?.rule ?? null, decisions: members?.decisions ?? [] };
    },
  }),
  route({
    method: 'post',
    path: '/api/runs/{id}/steps/{key}/decision',
    access: 'read',
    summary: 'Approve or reject, with write access or as a named approver. Refused with 409 once it has been decided',
    describedBody: z.object({ approved: z.boolean(), comment: z.string().optional() }),
    reply: z.object({ approved: z.boolean(), comment: z.string().nullable() }),
    async handle({ requester, params: { id, key }, request }) {
      const { env, workspaceId, user } = requester;
      const answer = parseOrRefuse(decisionSchema, (await readJson(request)) ?? {}, 'The decision');
      const { kind, members } = await callRun(env, id, (run) => run.question({ workspaceId, key }));
      const isNamed = user && members?.rule?.approvers.includes(toAddress(user.email));
      if (!isNamed) requirePermission(requester, 'write');
      if (kind !== 'approval') throw new Refusal('bad_request', `The step "${key}" waits for an event, not a decision`);
      const reply = { answer: { ...answer, by: nameOf(requester) }, email: user?.email };
      const { accepted, state } = await callRun(env, id, (run) => run.question({ workspaceId, key }, reply));
      if (accepted) return answer;
      throw new Refusal(
        'conflict',
        state === 'answered' ? 'Someone has already decided this' : 'This is no longer waiting for a decision',
      );
    },
  }),
];
