import { createHash, timingSafeEqual } from 'node:crypto';
import {
  BodyError,
  charsetOf,
  decodeText,
  groupPairs,
  isJsonType,
  mediaTypeOf,
  parseJson,
  readBytes,
} from '../../../plugins/_sdk/index.ts';
import { limits } from '../../workflow/limits.ts';
import { files } from './files.ts';
import type { RunEvent } from './inbox.ts';
import type { Reply } from './run.ts';
import type { Start } from './start.ts';

export type RunState =
  { status: 'running' } | { status: 'succeeded'; output: unknown } | { status: 'failed'; error: { message: string } };

/** A platform's runs. */
export interface Runs {
  start(start: Start): Promise<string>;
  find(id: string): Promise<RunState | undefined>;
  send(id: string, event: RunEvent): Promise<void>;
  reply(id: string): Promise<Reply | undefined>;
}

export interface Webhook {
  /** Whether anyone may call it, without the token. */
  open: boolean;
  respond: 'ack' | 'result' | 'node';
  waitSeconds: number;
}

export interface Entrances {
  /** The ids of the trigger nodes. A run starts at the first unless it names another. */
  triggers: string[];
  webhooks?: Record<string, Webhook>;
}

const FIRST_POLL_MS = 25;
const LONGEST_POLL_MS = 1000;

const refuse = (status: number, message: string) => Response.json({ error: { message } }, { status });
const digest = (text: string) => createHash('sha256').update(text).digest();

function checkToken(request: Request): Response | undefined {
  const token = process.env.RUN_TOKEN;
  if (!token) return refuse(503, 'Set RUN_TOKEN first. See .env.example');
  const isRight = timingSafeEqual(digest(request.headers.get('authorization') ?? ''), digest(`Bearer ${token}`));
  return isRight ? undefined : refuse(401, 'Send the header "Authorization: Bearer <RUN_TOKEN>"');
}

async function readBody(request: Request, mediaType = 'application/json'): Promise<unknown> {
  const charset = charsetOf(request.headers.get('content-type'));
  const text = decodeText(await readBytes(request, limits.valueBytes), charset);
  if (isJsonType(mediaType)) return text.trim() === '' ? undefined : parseJson(text, limits.valueDepth);
  if (text === '') return undefined;
  return mediaType === 'application/x-www-form-urlencoded' ? groupPairs(new URLSearchParams(text)) : text;
}

/** Looks at a run until it ends, until `interrupt` gives something, or until the time is up. */
async function watch(runs: Runs, id: string, seconds: number, interrupt?: () => Promise<Reply | undefined>) {
  const deadline = Date.now() + Math.min(seconds, limits.waitSeconds) * 1000;
  for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 2, LONGEST_POLL_MS)) {
    const state = await runs.find(id);
    const reply = await interrupt?.();
    if (reply || state?.status !== 'running' || !(Date.now() < deadline)) return { state, reply };
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

async function toResponse({ status, headers, body }: Reply): Promise<Response> {
  const content = body === null || typeof body === 'string' ? body : await files.open(body);
  return new Response([204, 205, 304].includes(status) ? null : content, { status, headers });
}

async function receiveWebhook(request: Request, runs: Runs, trigger: string, webhook: Webhook): Promise<Response> {
  const headers = [...request.headers].filter(([name]) => name !== 'authorization' && name !== 'cookie');
  const input = {
    method: request.method,
    headers: Object.fromEntries(headers),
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

async function describeRun(runs: Runs, id: string, { searchParams }: URL): Promise<Response> {
  const { state } = await watch(runs, id, Number(searchParams.get('wait')));
  return state ? Response.json({ id, ...state }) : refuse(404, `There is no run "${id}"`);
}

async function route(request: Request, runs: Runs, { triggers, webhooks = {} }: Entrances): Promise<Response> {
  const url = new URL(request.url);
  const [area, id, part, name] = url.pathname.slice(1).split('/').map(decodeURIComponent);
  const webhook = area === 'hooks' && id && Object.hasOwn(webhooks, id) ? webhooks[id] : undefined;
  const refusal = webhook?.open ? undefined : checkToken(request);
  if (refusal) return refusal;
  if (webhook && id) return receiveWebhook(request, runs, id, webhook);

  const action = `${request.method} ${area}`;
  if (action === 'POST runs' && !id) {
    const trigger = url.searchParams.get('trigger') ?? triggers[0] ?? '';
    if (!triggers.includes(trigger)) return refuse(400, `"trigger" must be one of: ${triggers.join(', ')}`);
    return describeRun(runs, await runs.start({ trigger, input: (await readBody(request)) ?? {} }), url);
  }
  if (action === 'GET runs' && id && !part) return describeRun(runs, id, url);
  if (action === 'POST runs' && id && part === 'events' && name) {
    const state = await runs.find(id);
    if (state?.status !== 'running') return refuse(state ? 409 : 404, `There is no run "${id}" that is still going`);
    await runs.send(id, { event: name, payload: (await readBody(request)) ?? null });
    return Response.json({ id, ...state }, { status: 202 });
  }
  return refuse(404, `There is no route ${request.method} ${url.pathname}. See README.md`);
}

export async function serve(request: Request, runs: Runs, entrances: Entrances): Promise<Response> {
  try {
    return await route(request, runs, entrances);
  } catch (error) {
    if (error instanceof BodyError) return refuse(error.tooLarge ? 413 : 400, error.message);
    if (error instanceof URIError) return refuse(400, 'The path is not percent-encoded UTF-8');
    throw error;
  }
}
