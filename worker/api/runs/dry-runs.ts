import { z } from 'zod';
import { defaultTrigger } from '../../engine/client/launch.ts';
import { callRun, startRun } from '../../engine/client/runs.ts';
import { isolateStep, type PastValues } from '../../engine/dry-run/one-step.ts';
import type { StartRequest } from '../../engine/journal/header.ts';
import { recentRuns, replayDraft } from '../../operations/replay.ts';
import type { Requester } from '../../operations/requester.ts';
import { findIssues, requireWorkflow } from '../../operations/workflows.ts';
import { waitMsOf, waitQuery } from '../../shapes/common.ts';
import { derivedId, randomId } from '../../store/ids.ts';
import { documentSchema, isTrigger, parseDocument, type WorkflowDocument } from '../../workflow/document.ts';
import { freshNodeId } from '../../workflow/edits.ts';
import { buildGraph } from '../../workflow/graph.ts';
import { isBlocking } from '../../workflow/issues.ts';
import { BODY_PORT, isLoop, passThroughPort } from '../../workflow/node-type.ts';
import { isRefusal, Refusal } from '../../workflow/refusal.ts';
import { replayReportSchema } from '../../workflow/replay.ts';
import { runSchema } from '../../workflow/run.ts';
import { TemplateError } from '../../workflow/template/parse.ts';
import { route } from '../routing/route.ts';

// Ways to try a draft on what past runs recorded.

/** A request to run one node of `document` on the values of a past run: the one named, or the latest whole one. */
async function requestForStep(
  requester: Requester,
  workflowId: string,
  document: WorkflowDocument,
  nodeId: string,
  from: { run?: string; input?: unknown },
): Promise<StartRequest> {
  const { env, workspaceId, origin } = requester;
  const runId = from.run ?? (await recentRuns(requester, workflowId)).find(({ trigger }) => trigger !== 'step')?.id;
  const source = runId === undefined ? undefined : await callRun(env, runId, (run) => run.source(workspaceId));
  const past: PastValues | undefined =
    runId === undefined ? undefined : (keys) => callRun(env, runId, (run) => run.values(workspaceId, keys));
  const trigger =
    document.nodes.find((node) => isTrigger(node) && node.id === source?.triggerId) ?? defaultTrigger(document);
  const input = [from.input, from.run ? source?.input : undefined, trigger.pinned, source?.input, {}].find(
    (value) => value !== undefined,
  );
  const isolated = await isolateStep(document, nodeId, trigger.id, past);
  return {
    id: randomId(),
    workspaceId,
    workflowId,
    origin,
    triggerId: trigger.id,
    version: null,
    document: isolated,
    input,
    test: 'step',
  };
}

/** The document with one more node, which stands where a template of `nodeId`, or the workflow's output, is evaluated. */
function withProbe(document: WorkflowDocument, nodeId: string | undefined, value: unknown, atEndOfPass: boolean) {
  const graph = buildGraph(document);
  const vertex = graph.vertices.get(nodeId ?? '');
  if (nodeId !== undefined && !vertex) throw new Refusal('invalid', `There is no node "${nodeId}"`);
  const id = freshNodeId('preview', new Set(graph.vertices.keys()));
  const after = (vertices: typeof graph.top) =>
    vertices.map(({ node }) => ({ from: node.id, port: passThroughPort(node) }));
  let sources = vertex ? vertex.incoming.map(({ from, port }) => ({ from: from.id, port })) : after(graph.top);
  if (vertex && atEndOfPass && isLoop(vertex.node))
    sources = [{ from: vertex.id, port: BODY_PORT }, ...after(vertex.body)];
  const nodes = [...document.nodes, { id, type: 'data/set', config: { value: { value } } }];
  return {
    id,
    document: { ...document, nodes, edges: [...document.edges, ...sources.map((source) => ({ ...source, to: id }))] },
  };
}

export const dryRunRoutes = [
  route({
    method: 'post',
    path: '/api/workflows/{id}/steps/{node}/test',
    access: 'write',
    summary: "Really run one step of the draft, with earlier steps' outputs from pins and from a past run",
    query: waitQuery,
    body: z.strictObject({ run: z.string().optional(), input: z.unknown().optional() }),
    status: 201,
    reply: runSchema,
    async handle({ requester, params: { id, node }, query, body }) {
      const { document } = await requireWorkflow(requester, id);
      const enabled = {
        ...document,
        nodes: document.nodes.map((other) => (other.id === node ? { ...other, disabled: false } : other)),
      };
      const issues = findIssues(enabled).filter((issue) => isBlocking(issue) && issue.node === node);
      if (issues.length > 0) throw new Refusal('invalid', 'The step is not valid', issues);
      try {
        return await startRun(requester.env, await requestForStep(requester, id, enabled, node, body), waitMsOf(query));
      } catch (error) {
        throw error instanceof TemplateError
          ? new Refusal('invalid', `An earlier step is not valid: ${error.message}`)
          : error;
      }
    },
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/preview',
    access: 'write',
    summary:
      'Evaluate the templates in a value as a node would, with pins and the outputs of a past run. Nothing is called',
    body: z.strictObject({
      value: z.unknown(),
      node: z.string().optional().meta({ description: "Without one, the value is evaluated as the workflow's output" }),
      pass: z
        .boolean()
        .default(false)
        .meta({ description: 'For a loop: evaluate it at the end of a pass, as "collect" is' }),
      run: z.string().optional(),
      document: documentSchema.optional(),
    }),
    reply: z.object({ value: z.unknown().optional(), error: z.string().optional() }),
    async handle({ requester, params, body }) {
      const { document } = await requireWorkflow(requester, params.id);
      try {
        const probe = withProbe(
          body.document ? parseDocument(body.document) : document,
          body.node,
          body.value,
          body.pass,
        );
        const request = await requestForStep(requester, params.id, probe.document, probe.id, body);
        const { output, error } = await callRun(requester.env, derivedId(requester.workspaceId, 'previews'), (run) =>
          run.dryRun(request),
        );
        return error ? { error: error.message } : { value: (output as { value?: unknown } | null)?.value };
      } catch (error) {
        if (error instanceof TemplateError || (isRefusal(error) && error.code === 'invalid'))
          return { error: error.message };
        throw error;
      }
    },
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/replay',
    access: 'write',
    summary: 'Check the draft against recent runs, with outside calls answered from their records. Nothing is called',
    body: z.strictObject({ limit: z.int().min(1).max(50).default(10) }),
    reply: z.object({ items: z.array(replayReportSchema) }),
    handle: ({ requester, params, body }) => replayDraft(requester, params.id, body.limit),
  }),
];
