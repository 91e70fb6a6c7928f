import { z } from 'zod';
import { ActionError, BodyError, createHttp, secretsOf } from '../../plugins/_sdk/index.ts';
import type { Failure } from '../assistant/prompt.ts';
import { callRun } from '../engine/client/runs.ts';
import { outboundFor } from '../engine/outbound/guard.ts';
import { allNodeTypes } from '../engine/registry/catalogue.ts';
import { Masker } from '../engine/steps/masker.ts';
import { storedCredential } from '../operations/connection-calls.ts';
import type { Requester } from '../operations/requester.ts';
import { readRun } from '../operations/runs.ts';
import { connectionNames } from '../operations/transfer.ts';
import { findIssues } from '../operations/workflows.ts';
import type { AssistantEvent } from '../workflow/assistant-events.ts';
import { MODEL_CONNECTIONS } from '../workflow/builtins/agent.ts';
import { documentSchema, parseDocument } from '../workflow/document.ts';
import { ancestorsOf, buildGraph } from '../workflow/graph.ts';
import { limits } from '../workflow/limits.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import { route } from './routing/route.ts';
import { streamOf } from './routing/text-stream.ts';

/** Each output is loaded whole to find its shape. */
const MOST_OUTPUTS = 8;

async function failureOf(requester: Requester, id: string): Promise<Failure> {
  const { env, workspaceId } = requester;
  const { error } = await readRun(requester, id);
  if (!error) throw new Refusal('conflict', `The run "${id}" has not failed, so there is nothing to explain`);
  const { document } = await callRun(env, id, (run) => run.pinned(workspaceId));
  const failed = buildGraph(document).vertices.get(error.node ?? '');
  const before = [...(failed ? ancestorsOf(failed) : [])].filter(({ loop }) => !loop).map((vertex) => vertex.id);
  // The nearest steps, and the farthest, which is the trigger.
  const keys = [...new Set([...before.slice(0, MOST_OUTPUTS - 1), ...before.slice(-1)])];
  const outputs = await callRun(env, id, (run) => run.values(workspaceId, keys));
  return { ...error, outputs: Object.fromEntries(outputs) };
}

function chooseConnection(connections: { name: string; type: string }[], wanted: string | undefined): string {
  const usable = connections.filter(({ type }) => MODEL_CONNECTIONS.includes(type)).map(({ name }) => name);
  const chosen = wanted ?? usable[0];
  if (chosen !== undefined && usable.includes(chosen)) return chosen;
  const lack = wanted === undefined ? 'The assistant needs a model' : `"${wanted}" is not a connection to a model`;
  throw new Refusal(
    'invalid',
    `${lack}. Add a connection of type AI Gateway, OpenAI, Anthropic or another model service on the Connections page`,
  );
}

function describeError(error: unknown, signal: AbortSignal): string {
  if (signal.aborted) return `The model did not finish in ${limits.assistantMs / 60_000} minutes`;
  if (error instanceof ActionError || error instanceof BodyError) return `The model failed. ${error.message}`;
  if (isRefusal(error)) return error.message;
  console.error('The assistant failed', error);
  return "Something went wrong on our side. The server's log has the cause";
}

export const assistantRoutes = [
  route({
    method: 'post',
    path: '/api/assistant',
    access: 'write',
    summary: 'Ask a model for edits to a document. They stream back as lines of JSON, and nothing is stored',
    body: z
      .strictObject({
        document: documentSchema,
        prompt: z.string().trim().max(limits.promptCharacters).optional(),
        run: z.string().optional().meta({ description: 'A failed run to explain and fix' }),
        connection: z.string().optional(),
        model: z.string().trim().min(1).max(200),
      })
      .refine(({ prompt, run }) => prompt || run, 'Give a "prompt", or a failed "run" to explain'),
    async handle({ requester, body }) {
      const document = parseDocument(body.document);
      const connections = await connectionNames(requester);
      const credential = await storedCredential(requester, chooseConnection(connections, body.connection));
      const failure = body.run === undefined ? undefined : await failureOf(requester, body.run);
      const { assist, chatModel } = await import('../assistant/index.ts');

      const leaving = new AbortController();
      const signal = AbortSignal.any([leaving.signal, AbortSignal.timeout(limits.assistantMs)]);
      const http = createHttp({ fetch: outboundFor(requester.env).fetch, signal, limits, credential });
      const model = chatModel({ http, signal, connection: credential.values }, body.model);
      const task = { model, document, prompt: body.prompt, failure, connections, validate: findIssues };
      const masker = new Masker();
      masker.add(secretsOf(credential.type, credential.values));
      const toLine = (event: AssistantEvent) => `${JSON.stringify(event)}\n`;

      async function* lines(): AsyncGenerator<string> {
        try {
          for await (const event of assist({ ...task, nodeTypes: allNodeTypes() })) yield toLine(event);
        } catch (error) {
          yield toLine({ type: 'error', message: masker.text(describeError(error, signal)).slice(0, 1000) });
        } finally {
          leaving.abort();
        }
      }
      // Compression would hold lines back until it has a block's worth.
      const headers = { 'content-type': 'application/x-ndjson', 'content-encoding': 'identity' };
      return new Response(
        streamOf(lines(), () => leaving.abort()),
        { headers },
      );
    },
  }),
];
