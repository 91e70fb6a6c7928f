import {
  type Action,
  type ActionContext,
  type ConnectionType,
  connectionTypesOf,
  createHttp,
  type FileContent,
  type FileReference,
  Suspension,
  type z,
} from '../index.ts';
import { listsInProgress } from '../saved-lists.ts';

export const TEST_KEY = 'test-key-7f3a91bc';
export const TEST_URL = 'https://service.test';

const limits = { valueBytes: 10 * 2 ** 20, valueDepth: 100 };
const MOST_SLEEPS = 1000;

/** A request as tests look at it. */
export interface Call {
  method: string;
  origin: string;
  path: string;
  query: Record<string, string>;
  headers: Record<string, string>;
  /** Parsed when it is JSON or a form. */
  body: unknown;
}

/** What the service answers: a Response, a value to send as JSON, or a function that gives one for each call. */
export type Answer = ((call: Call, count: number) => unknown) | object | string | number | boolean | null;

export interface TestOptions {
  answer?: Answer;
  /** The connection's values, over a test key as `apiKey` and a test address as `baseUrl`. */
  connection?: Record<string, unknown>;
}

export interface StepOptions extends TestOptions {
  progress?: unknown;
  idempotencyKey?: string;
}

const needsEngine = (what: string) => () =>
  Promise.reject(new Error(`${what} needs the engine. Test this action in a workflow`));

/** An answer with a status or headers of its own. */
export const reply = (status: number, body: unknown = null, headers: Record<string, string> = {}) =>
  Response.json(body, { status, headers });

/** An `answer` that gives these, one for each call. */
export function inTurn(...answers: unknown[]) {
  return (call: Call, count: number) => {
    if (count > answers.length) throw new Error(`${call.method} ${call.path} is one call too many`);
    return answers[count - 1];
  };
}

export async function describeRequest(request: Request): Promise<Call> {
  const url = new URL(request.url);
  const headers = Object.fromEntries(request.headers);
  const bytes = new Uint8Array(await request.arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  const type = headers['content-type'] ?? '';
  let body: unknown = text || undefined;
  if (text && type.includes('json')) body = JSON.parse(text);
  if (text && type.includes('x-www-form-urlencoded')) body = Object.fromEntries(new URLSearchParams(text));
  const query = Object.fromEntries(url.searchParams);
  const call = { method: request.method, origin: url.origin, path: url.pathname, query, headers, body };
  // For fakes that need the request as it came. Comparisons of calls pass over them.
  return Object.defineProperties(call, { url: { value: url }, bytes: { value: bytes } });
}

export async function toResponse(answer: Answer, call: Call, count: number): Promise<Response> {
  const given = typeof answer === 'function' ? await answer(call, count) : answer;
  return given instanceof Response ? given.clone() : Response.json(given ?? null);
}

/** What a connection's test or a loader of options is given. No request leaves the process. */
export function connectionContext(
  type: ConnectionType<unknown> | undefined,
  { connection = {}, answer = {} }: TestOptions = {},
) {
  const calls: Call[] = [];
  const values = type?.fields.parse({ apiKey: TEST_KEY, baseUrl: TEST_URL, ...connection });
  const { signal } = new AbortController();
  async function fetch(url: URL, { method, headers, body }: RequestInit) {
    const init = { method, headers, body, duplex: 'half' as const };
    const call = await describeRequest(new Request(url, init));
    calls.push(call);
    return toResponse(answer, call, calls.length);
  }
  const accessToken = async () => TEST_KEY;
  const http = createHttp({ fetch, signal, limits, credential: type && { type, values, accessToken } });
  return { calls, context: { connection: values, http, signal } };
}

export function memoryFiles() {
  const contents = new Map<string, Uint8Array>();
  const needsStore = needsEngine('Keeping a file');
  return {
    kept: { put: needsStore, find: needsStore, list: needsStore, delete: needsStore },
    async create(content: FileContent, about: { name: string; type: string }): Promise<FileReference> {
      const bytes = new Uint8Array(await new Response(content).arrayBuffer());
      const fileId = `kept-${String(contents.size + 1).padStart(24, '0')}`;
      contents.set(fileId, bytes);
      return { fileId, ...about, size: bytes.length };
    },
    open: async ({ fileId }: FileReference) => new Response(contents.get(fileId)).body as ReadableStream<Uint8Array>,
    bytesOf: ({ fileId }: FileReference) => contents.get(fileId),
  };
}

/**
 * One step of an action, against a service that `answer` plays. `connection` overrides the connection's values.
 * Each `run` is one attempt: it keeps saved progress, skips sleeps, and checks the input and the output.
 */
export function createStep<Input extends z.ZodType, Output extends z.ZodType, Values>(
  action: Action<Input, Output, Values>,
  options: StepOptions = {},
) {
  const isConnected = !Array.isArray(action.connection) || options.connection;
  const { calls, context: connected } = connectionContext(
    isConnected ? connectionTypesOf(action)[0] : undefined,
    options,
  );
  const shared = { ...connected, connection: connected.connection as Values };
  const step = {
    calls,
    sleeps: [] as number[],
    logs: [] as string[],
    files: memoryFiles(),
    attempt: 0,
    progress: options.progress,
  };
  const keep = (progress: unknown) => {
    step.progress = JSON.parse(JSON.stringify(progress ?? null));
  };
  const context = (): ActionContext<Values> => ({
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
    runJavaScript: needsEngine('The sandbox'),
    evaluateEach: needsEngine('The sandbox'),
  });

  async function run(input: z.input<Input>): Promise<z.input<Output>> {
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

  function choices(name: string, config: Record<string, unknown> = {}) {
    const load = action.options?.[name];
    if (!load) throw new Error(`The action loads no choices for "${name}"`);
    return load(shared, config);
  }

  return Object.assign(step, { run, choices });
}

/** Runs one attempt, and gives its `output` with the step's `calls`, `sleeps`, `logs` and `files`. */
export async function runAction<Input extends z.ZodType, Output extends z.ZodType, Values>(
  action: Action<Input, Output, Values>,
  input: z.input<Input>,
  options: StepOptions = {},
) {
  const step = createStep(action, options);
  const output = await step.run(input);
  return { ...step, output };
}

/** Runs a connection's test, and gives the calls that it made. */
export async function testConnection(type: ConnectionType<unknown>, options: TestOptions = {}) {
  const { calls, context } = connectionContext(type, options);
  if (!type.test) throw new Error(`The connection type "${type.type}" has no test`);
  await type.test(context);
  return calls;
}
