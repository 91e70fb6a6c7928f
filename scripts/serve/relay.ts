import { setTimeout as sleep } from 'node:timers/promises';
import type { RelayPage } from '../../worker/workflow/delivery.ts';
import { UserError } from '../environment/user-error.ts';

type Relayed = RelayPage['items'][number];

export interface RelayOptions {
  /** The address of the instance that gets the deliveries, and a key that may read there. */
  from: string;
  key: string;
  /** A webhook's whole address, or only an origin, which keeps each delivery's own path. */
  to: string;
  /** A key that may write at `to`. It vouches for deliveries whose credential was not kept, or whose signature has aged. */
  toKey?: string;
  /** When `to` is an origin: the id there of a workflow that has this id at the source. */
  idAtTarget?(id: string): Promise<string>;
  workflow?: string;
  trigger?: string;
  /** Where to go on from. The default is "now", and the empty text is 24 hours ago. */
  cursor?: string;
  /** Forwarding goes on until this aborts. */
  signal: AbortSignal;
  /** Called once the relay is open, and after each page. Starting again from this cursor loses nothing. */
  onCursor?(cursor: string): void;
  onForwarded?(delivery: Relayed, answer: { status: number; text: string }): void;
  /** Called with the reason before each wait for a side that cannot be reached. */
  onRetry?(reason: string): void;
}

const WAIT_SECONDS = 20;
/** Longer than any wait that either side may choose, so that only a dead connection meets it. */
const TIMEOUT_MS = 150_000;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;
/** Headers that belong to one connection, or that Cloudflare added on the way in. */
const NOT_FORWARDED =
  /^(host|connection|keep-alive|transfer-encoding|content-length|expect|upgrade|te|trailer|accept-encoding|x-real-ip|(cf|mf|x-forwarded)-.*)$/;

function parseAddress(text: string): URL {
  const url = URL.parse(text);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new UserError(`"${text}" is not an address that starts with http:// or https://`);
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error && error.cause.message ? error.cause.message : error.message;
}

/** Tries until it works, since giving up would leave a gap. Only a `UserError` or the abort ends it. */
async function persist<Result>(
  { signal, onRetry }: RelayOptions,
  side: URL,
  attempt: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  for (let delay = FIRST_RETRY_MS; ; delay = Math.min(2 * delay, LONGEST_RETRY_MS)) {
    try {
      return await attempt(AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]));
    } catch (error) {
      if (error instanceof UserError || signal.aborted) throw error;
      onRetry?.(`${side.origin} did not take the request (${reasonOf(error)}). Trying again`);
      await sleep(delay, undefined, { signal });
    }
  }
}

function readSource<Result>(options: RelayOptions, path: string, read: (response: Response) => Promise<Result>) {
  const url = new URL(path, parseAddress(options.from));
  return persist(options, url, async (signal) => {
    const response = await fetch(url, { headers: { authorization: `Bearer ${options.key}` }, signal });
    if (response.ok) return read(response);
    const refusal = (await response.json().catch(() => undefined)) as { error?: { message?: string } } | undefined;
    const message = `${response.status}: ${refusal?.error?.message ?? response.statusText}`;
    throw response.status >= 500 || response.status === 429
      ? new Error(message)
      : new UserError(`${url.origin} answered ${message}`);
  });
}

function readPage(options: RelayOptions, cursor: string): Promise<RelayPage> {
  const { workflow, trigger, from } = options;
  const given = Object.entries({ cursor, workflow, trigger }).filter((entry): entry is [string, string] => !!entry[1]);
  // The first call does not wait, so that the caller hears at once that the relay is open.
  const query = new URLSearchParams([...given, ['wait', cursor === 'now' ? '0' : String(WAIT_SECONDS)]]);
  return readSource(options, `/api/deliveries?${query}`, async (response) => {
    if (!response.headers.get('content-type')?.includes('json'))
      throw new UserError(`${from} is not a Runnel instance`);
    return (await response.json()) as RelayPage;
  });
}

function addressFor({ workflow, trigger, request }: Relayed, to: string): URL {
  const url = parseAddress(to);
  if (url.pathname === '/') url.pathname = `/hooks/${workflow}/${encodeURIComponent(trigger)}`;
  // An instance of the first release gives no path.
  if (request?.path) url.pathname = url.pathname.replace(/\/$/, '') + request.path;
  url.search = [url.search.slice(1), request?.query.slice(1)].filter(Boolean).join('&');
  return url;
}

async function targetWorkflow(options: RelayOptions, { workflow }: Relayed): Promise<string> {
  const { idAtTarget, to } = options;
  const target = parseAddress(to);
  if (!idAtTarget || target.pathname !== '/') return workflow;
  // A side that is down is waited for, as it is for the delivery itself.
  const lookUp = () =>
    idAtTarget(workflow).catch((error: Error) => {
      throw 'status' in error && Number(error.status) < 500 ? error : new Error(error.message);
    });
  return persist(options, target, lookUp);
}

async function forward(options: RelayOptions, delivery: Relayed): Promise<void> {
  if (!delivery.request) return;
  const { method, headers: sent } = delivery.request;
  const headers = new Headers(sent.filter(([name]) => !NOT_FORWARDED.test(name)));
  if (options.toKey) headers.set('runnel-relay-key', options.toKey);
  const bytes =
    delivery.body === null
      ? await readSource(options, `/api/deliveries/${delivery.id}/body`, (response) => response.bytes())
      : Buffer.from(delivery.body, 'base64');
  const body = method === 'GET' || method === 'HEAD' ? undefined : bytes;
  const url = addressFor({ ...delivery, workflow: await targetWorkflow(options, delivery) }, options.to);

  const answer = await persist(options, url, async (signal) => {
    const response = await fetch(url, { method, headers, body, signal, redirect: 'manual' });
    const text = await response.text();
    // Only a trigger's own refusal means "not now". With a run's id, the status is that workflow's answer.
    const isBusy = (response.status === 429 || response.status === 503) && !response.headers.has('runnel-run-id');
    if (isBusy) throw new Error(`${response.status}: ${text.slice(0, 200)}`);
    return { status: response.status, text };
  });
  options.onForwarded?.(delivery, answer);
}

/** Passes one instance's webhook deliveries to another address, in order and byte for byte, until it is aborted. */
export async function forwardDeliveries(options: RelayOptions): Promise<void> {
  const { from, to, signal } = options;
  const target = parseAddress(to);
  const isBackToSource = target.origin === parseAddress(from).origin;
  if (isBackToSource && (!options.workflow || target.pathname === '/' || target.pathname.includes(options.workflow))) {
    throw new UserError(
      'That would forward each delivery to where it came from, for ever. Forward to another instance',
    );
  }
  try {
    for (let cursor = options.cursor ?? 'now'; ; ) {
      const page = await readPage(options, cursor);
      for (const delivery of page.items) await forward(options, delivery);
      cursor = page.cursor;
      options.onCursor?.(cursor);
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}
