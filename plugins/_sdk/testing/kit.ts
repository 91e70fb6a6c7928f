import { connectionTypesOf, createHttp, Suspension } from '../index.ts';
import { listsInProgress } from '../saved-lists.ts';

export const TEST_KEY = 'test-key-7f3a91bc';
export const TEST_URL = 'https://service.test';

const limits = { valueBytes: 10 * 2 ** 20, valueDepth: 100 };
const MOST_SLEEPS = 1000;

/** An answer with a status or headers of its own. */
export const reply = (status, body = null, headers = {}) => Response.json(body, { status, headers });

/** An `answer` that gives these, one for each call. */
export function inTurn(...answers) {
  return (call, count) => {
    if (count > answers.length) throw new Error(`${call.method} ${call.path} is one call too many`);
    return answers[count - 1];
  };
}

/** A request as tests look at it. `body` is parsed when it is JSON or a form. */
export async function describeRequest(request) {
  const url = new URL(request.url);
  const headers = Object.fromEntries(request.headers);
  const bytes = new Uint8Array(await request.arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  const type = headers['content-type'] ?? '';
  let body = text || undefined;
  if (text && type.includes('json')) body = JSON.parse(text);
  if (text && type.includes('x-www-form-urlencoded')) body = Object.fromEntries(new URLSearchParams(text));
  const query = Object.fromEntries(url.searchParams);
  const call = { method: request.method, origin: url.origin, path: url.pathname, query, headers, body };
  // For fakes that need the request as it came. Comparisons of calls pass over them.
  return Object.defineProperties(call, { url: { value: url }, bytes: { value: bytes } });
}

/** `answer` is a Response, a value to send as JSON, or a function of `(call, count)` that gives one. */
export async function toResponse(answer, call, count) {
  const given = typeof answer === 'function' ? await answer(call, count) : answer;
  return given instanceof Response ? given.clone() : Response.json(given ?? null);
}

/** What a connection's test or a loader of options is given. No request leaves the process. */
export function connectionContext(type, { connection = {}, answer = {} } = {}) {
  const calls = [];
  const values = type?.fields.parse({ apiKey: TEST_KEY, baseUrl: TEST_URL, ...connection });
  const { signal } = new AbortController();
  async function fetch(url, { method, headers, body }) {
    const call = await describeRequest(new Request(url, { method, headers, body, duplex: 'half' }));
    calls.push(call);
    return toResponse(answer, call, calls.length);
  }
  const accessToken = async () => TEST_KEY;
  const http = createHttp({ fetch, signal, limits, credential: type && { type, values, accessToken } });
  return { calls, context: { connection: values, http, signal } };
}

export function memoryFiles() {
  const contents = new Map();
  return {
    async create(content, about) {
      const bytes = new Uint8Array(await new Response(content).arrayBuffer());
      const fileId = `kept-${String(contents.size + 1).padStart(24, '0')}`;
      contents.set(fileId, bytes);
      return { fileId, ...about, size: bytes.length };
    },
    open: async ({ fileId }) => new Response(contents.get(fileId)).body,
    bytesOf: ({ fileId }) => contents.get(fileId),
  };
}

/**
 * One step of an action, against a service that `answer` plays. `connection` overrides the connection's values.
 * Each `run` is one attempt: it keeps saved progress, skips sleeps, and checks the input and the output.
 */
export function createStep(action, options = {}) {
  const isConnected = !Array.isArray(action.connection) || options.connection;
  const { calls, context: shared } = connectionContext(isConnected ? connectionTypesOf(action)[0] : undefined, options);
  const step = { calls, sleeps: [], logs: [], files: memoryFiles(), attempt: 0, progress: options.progress };
  const keep = (progress) => {
    step.progress = JSON.parse(JSON.stringify(progress ?? null));
  };
  const context = () => ({
    ...shared,
    idempotencyKey: options.idempotencyKey ?? 'step-key',
    attempt: step.attempt,
    files: step.files,
    limits,
    progress: step.progress,
    log: (message) => step.logs.push(message),
    saveProgress: async (progress) => keep(progress),
    savedLists: listsInProgress,
    resumeAfter: (delayMs, progress) => new Suspension(delayMs, progress),
    runJavaScript: () => Promise.reject(new Error('The sandbox needs the engine. Test this action in a workflow')),
  });

  async function run(input) {
    step.attempt++;
    while (step.sleeps.length < MOST_SLEEPS) {
      const output = await action.run(action.input.parse(input), context());
      if (!(output instanceof Suspension)) {
        action.output.parse(output);
        return output;
      }
      step.sleeps.push(output.delayMs);
      keep(output.progress);
    }
    throw new Error(`The action was still not done after ${MOST_SLEEPS} sleeps`);
  }

  return Object.assign(step, { run, choices: (name, config = {}) => action.options[name](shared, config) });
}

/** Runs one attempt, and gives its `output` with the step's `calls`, `sleeps`, `logs` and `files`. */
export async function runAction(action, input, options = {}) {
  const step = createStep(action, options);
  const output = await step.run(input);
  return { ...step, output };
}

/** Runs a connection's test, and gives the calls that it made. */
export async function testConnection(type, options = {}) {
  const { calls, context } = connectionContext(type, options);
  await type.test(context);
  return calls;
}
