import { BodyError } from '../../../../plugins/_sdk/index.ts';
import { matchesSecret, readBody, refuse } from './http.ts';
import { followLink } from './link-page.ts';
import { type Runs, watch } from './runs.ts';
import { receiveWebhook, type Webhook } from './webhooks.ts';

export interface Endpoints {
  /** The ids of the trigger nodes. A run starts at the first unless it names another. */
  triggers: string[];
  webhooks?: Record<string, Webhook>;
}

function checkToken(request: Request): Response | undefined {
  const token = process.env.RUN_TOKEN;
  if (!token) return refuse(503, 'Set RUN_TOKEN first. See .env.example');
  const isRight = matchesSecret(request.headers.get('authorization') ?? '', `Bearer ${token}`);
  return isRight ? undefined : refuse(401, 'Send the header "Authorization: Bearer <RUN_TOKEN>"');
}

async function describeRun(runs: Runs, id: string, { searchParams }: URL): Promise<Response> {
  const { state } = await watch(runs, id, Number(searchParams.get('wait')));
  return state ? Response.json({ id, ...state }) : refuse(404, `There is no run "${id}"`);
}

async function route(request: Request, runs: Runs, { triggers, webhooks = {} }: Endpoints): Promise<Response> {
  const url = new URL(request.url);
  // What follows a webhook's id is the workflow's to read.
  const segments = url.pathname.slice(1).split('/', url.pathname.startsWith('/hooks/') ? 2 : undefined);
  const [area, id, part, name] = segments.map(decodeURIComponent);
  if (area === 'wait' && id && part && name && process.env.RUN_TOKEN)
    return followLink(request, runs, { runId: id, event: part, signature: name });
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

export async function serve(request: Request, runs: Runs, endpoints: Endpoints): Promise<Response> {
  try {
    return await route(request, runs, endpoints);
  } catch (error) {
    if (error instanceof BodyError) return refuse(error.tooLarge ? 413 : 400, error.message);
    if (error instanceof URIError) return refuse(400, 'The path is not percent-encoded UTF-8');
    throw error;
  }
}
