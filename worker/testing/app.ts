import { createScheduledController } from 'cloudflare:test';
import { env, exports } from 'cloudflare:workers';
import { expect } from 'vitest';
import worker from '../index.ts';

export const ORIGIN = 'https://runnel.test';
export const adminKey = { authorization: `Bearer ${env.RUNNEL_ADMIN_KEY}` };

/** Sends the Worker a request, and reads the answer whole. */
export async function send(path, init) {
  const response = await exports.default.fetch(new Request(new URL(path, ORIGIN), { redirect: 'manual', ...init }));
  const bytes = new Uint8Array(await response.arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  const json = text && response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined;
  return { status: response.status, headers: response.headers, bytes, text, json };
}

export function api(method, path, body, headers = adminKey) {
  const isRaw = body === undefined || body instanceof Uint8Array;
  return send(`/api${path}`, {
    method,
    headers: { 'content-type': 'application/json', ...headers },
    body: isRaw ? body : JSON.stringify(body),
  });
}

export async function ok(method, path, body, headers) {
  const { status, json, text } = await api(method, path, body, headers);
  expect(status, `${method} ${path}: ${text.slice(0, 500)}`).toBeLessThan(300);
  return json;
}

export async function listAll(path) {
  const items = [];
  for (let cursor = ''; cursor !== null; ) {
    const page = await ok(
      'GET',
      `${path}${path.includes('?') ? '&' : '?'}limit=200${cursor && `&cursor=${encodeURIComponent(cursor)}`}`,
    );
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}

export const create = async (document) => (await ok('POST', '/workflows', document)).id;

export async function publish(document) {
  const id = await create(document);
  await ok('POST', `/workflows/${id}/publish`);
  return id;
}

export async function save(id, document) {
  const { revision } = await ok('GET', `/workflows/${id}`);
  return ok('PUT', `/workflows/${id}`, { revision, document });
}

export const begin = async (document, input) => ok('POST', `/workflows/${await create(document)}/runs`, { input });
export const finish = ({ id }) => ok('GET', `/runs/${id}?wait=100`);
export const run = async (document, input) => finish(await begin(document, input));

export async function outputOf(document, input) {
  const { status, error, output } = await run(document, input);
  expect({ status, error }).toEqual({ status: 'succeeded', error: null });
  return output;
}

export const reaches = ({ id }, status) =>
  expect.poll(async () => (await ok('GET', `/runs/${id}`)).status).toBe(status);

/** A run's steps by key. */
export const stepsOf = async ({ id }) =>
  Object.fromEntries((await listAll(`/runs/${id}/steps`)).map((step) => [step.key, step]));

export async function statusesOf(ofRun) {
  return Object.fromEntries(Object.entries(await stepsOf(ofRun)).map(([key, { status }]) => [key, status]));
}

export async function connect(type, values) {
  const name = `c-${crypto.randomUUID()}`;
  await ok('POST', '/connections', { name, type, values });
  return name;
}

/** Fires the cron trigger as if it were this time. */
export const tick = (time, bindings = env) =>
  worker.scheduled(createScheduledController({ scheduledTime: new Date(time) }), bindings);
