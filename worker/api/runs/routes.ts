import { z } from 'zod';
import { noteWatcher } from '../../auth/sockets.ts';
import { callRun, noSuchRun } from '../../engine/client/runs.ts';
import { findRuns } from '../../operations/run-list.ts';
import { controlRun, readRun, rerun, retryRun, retryRuns, runWorkflow } from '../../operations/runs.ts';
import { pageOf, pageQuery, searchQuery, versionChoice, waitMsOf, waitQuery } from '../../shapes/common.ts';
import { derivedId, randomId } from '../../store/ids.ts';
import { documentSchema } from '../../workflow/document.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { RUN_STATUSES, runSchema, runSummarySchema, stepSchema } from '../../workflow/run.ts';
import { transcriptSchema } from '../../workflow/transcript.ts';
import { readJson, route } from '../routing/route.ts';

const instant = z.iso.datetime({ offset: true }).transform((text) => Date.parse(text));

const CONTROLS = {
  cancel: 'Cancel a run, with its calls in flight and its child runs',
  pause: 'Let the steps in flight finish, and start no others',
  resume: 'Go on with a paused run',
} as const;

export const runRoutes = [
  route({
    method: 'post',
    path: '/api/workflows/{id}/runs',
    access: 'trigger',
    summary: 'Start a run of the draft, or of a version. Honours Idempotency-Key',
    query: waitQuery,
    body: z.strictObject({
      input: z.unknown().optional(),
      version: versionChoice.optional(),
      trigger: z.string().optional(),
      test: z.boolean().optional().meta({ description: 'Use pinned outputs' }),
    }),
    status: 201,
    reply: runSchema,
    handle: ({ requester, params, query, body, request }) =>
      runWorkflow(requester, params.id, {
        ...body,
        waitMs: waitMsOf(query),
        idempotencyKey: request.headers.get('idempotency-key'),
      }),
  }),
  route({
    method: 'get',
    path: '/api/runs',
    access: 'read',
    summary: 'List or search runs, newest first',
    query: pageQuery.extend({
      q: searchQuery,
      workflow: z.string().optional(),
      status: z.enum(RUN_STATUSES).optional(),
      since: instant.optional(),
      until: instant.optional(),
    }),
    reply: pageOf(runSummarySchema),
    handle: ({ requester, query }) => findRuns(requester, query),
  }),
  route({
    method: 'get',
    path: '/api/runs/{id}',
    access: 'read',
    summary: 'Read a run',
    query: waitQuery,
    reply: runSchema,
    handle: ({ requester, params, query }) => readRun(requester, params.id, waitMsOf(query)),
  }),
  route({
    method: 'get',
    path: '/api/runs/{id}/document',
    access: 'read',
    summary: 'Read the document that a run follows',
    reply: z.object({ version: z.number().nullable(), document: documentSchema }),
    handle: ({ requester: { env, workspaceId }, params }) => callRun(env, params.id, (run) => run.pinned(workspaceId)),
  }),
  route({
    method: 'get',
    path: '/api/runs/{id}/steps',
    access: 'read',
    summary: "List a run's steps, skipped ones too",
    query: pageQuery.extend({
      data: z.stringbool().default(true).meta({ description: 'Set to false to leave out input, output and logs' }),
    }),
    reply: pageOf(stepSchema),
    async handle({ requester: { env, workspaceId }, params, query: { data, ...page } }) {
      const json = await callRun(env, params.id, (run) => run.steps(workspaceId, page, data));
      return new Response(json, { headers: { 'content-type': 'application/json' } });
    },
  }),
  route({
    method: 'get',
    path: '/api/runs/{id}/steps/{key}',
    access: 'read',
    summary: 'Read one step by its key, percent-encoded',
    reply: stepSchema,
    handle: ({ requester: { env, workspaceId }, params }) =>
      callRun(env, params.id, (run) => run.step(workspaceId, params.key)),
  }),
  route({
    method: 'get',
    path: '/api/runs/{id}/steps/{agent}/transcript',
    access: 'read',
    summary: "Read the turns of an agent, by its step's key, with their tool calls, results and tokens",
    query: z.object({ from: z.coerce.number().int().min(0).default(0) }),
    reply: transcriptSchema,
    handle: ({ requester: { env, workspaceId }, params, query }) =>
      callRun(env, params.id, (run) => run.transcript(workspaceId, params.agent, query.from)),
  }),
  route({
    method: 'get',
    path: '/api/runs/{id}/live',
    access: 'read',
    summary: 'Follow a run over a WebSocket: a snapshot, then the steps that change',
    async handle({ requester, env, params, request }) {
      if (request.headers.get('upgrade')?.toLowerCase() !== 'websocket')
        throw new Refusal('bad_request', 'This route takes a WebSocket');
      const watcher = await noteWatcher(env, requester, params.id);
      const upgrade = new Request(
        `https://run/?${new URLSearchParams({ workspace: requester.workspaceId, watcher })}`,
        {
          headers: { upgrade: 'websocket' },
        },
      );
      const response = await callRun(env, params.id, (run) => run.fetch(upgrade));
      if (!response.webSocket) throw noSuchRun(params.id);
      return response;
    },
  }),
  ...Object.entries(CONTROLS).map(([action, summary]) =>
    route({
      method: 'post',
      path: `/api/runs/{id}/${action as keyof typeof CONTROLS}`,
      access: 'write',
      summary,
      reply: runSchema,
      handle: ({ requester, params }) => controlRun(requester, params.id, action as keyof typeof CONTROLS),
    }),
  ),
  route({
    method: 'post',
    path: '/api/runs/{id}/retry',
    access: 'write',
    summary: 'Go on with a failed or cancelled run from its unfinished steps, optionally on another version',
    body: z.strictObject({ version: versionChoice.optional() }),
    reply: runSchema,
    handle: ({ requester, params, body }) => retryRun(requester, params.id, body.version),
  }),
  route({
    method: 'post',
    path: '/api/runs/retry',
    access: 'write',
    summary: 'Retry several runs',
    body: z.strictObject({ ids: z.array(z.string()).min(1).max(limits.pageSize), version: versionChoice.optional() }),
    reply: z.object({
      items: z.array(z.object({ id: z.string(), retried: z.boolean(), error: z.string().nullable() })),
    }),
    handle: ({ requester, body }) => retryRuns(requester, body.ids, body.version),
  }),
  route({
    method: 'post',
    path: '/api/runs/{id}/rerun',
    access: 'write',
    summary: "Start a new run with this one's input, optionally on another version",
    body: z.strictObject({ version: versionChoice.optional() }),
    status: 201,
    reply: runSchema,
    handle: ({ requester, params, body }) => rerun(requester, params.id, body.version),
  }),
  route({
    method: 'post',
    path: '/api/runs/{id}/events/{name}',
    access: 'trigger',
    summary: 'Send a run an event. It is kept if it comes before its wait. Honours Idempotency-Key',
    describedBody: z.unknown(),
    status: 202,
    reply: z.object({ runId: z.string() }),
    async handle({ requester: { env, workspaceId }, params: { id, name }, request }) {
      if (name.length > 200) throw new Refusal('bad_request', "An event's name is at most 200 characters");
      const payload = await readJson(request);
      const key = request.headers.get('idempotency-key');
      const event = { id: key ? derivedId(name, key) : randomId(), name, payload };
      await callRun(env, id, (run) => run.sendEvent(workspaceId, event));
      return { runId: id };
    },
  }),
];
