import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { CfWorkerJsonSchemaValidator } from '@modelcontextprotocol/client/validators/cf-worker';
import { ActionError, BodyError, type ConnectionContext, type Http, mediaTypeOf, messageOf } from '../_sdk/index.ts';

type Context = ConnectionContext<{ baseUrl: string }>;

const MOST_PAGES = 20;
const STREAM_BYTES = 10 * 1024 * 1024;
/** The step's own timeout ends a call, and is never longer than this. */
const REQUEST_TIMEOUT_MS = 10 * 60_000;
/** By these, a server tells the client to fall back on an older protocol. */
const NEGOTIATING = [400, 404, 405];

/** The transport reports a failure of its stream to nobody, so `fail` ends the call. */
function guardedStream(http: Http, response: Response, fail: (error: unknown) => void): ReadableStream<Uint8Array> {
  const reader = http.stream(response).getReader();
  let bytes = 0;
  return new ReadableStream({
    async pull(controller) {
      try {
        const { value } = await reader.read();
        bytes += value?.length ?? 0;
        if (bytes > STREAM_BYTES) throw new BodyError("The server's answer is over the limit of 10 MB");
        if (value) controller.enqueue(value);
        else controller.close();
      } catch (error) {
        fail(error);
        controller.error(error);
      }
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

function fetchThrough(http: Http, fail: (error: unknown) => void) {
  return async (url: string | URL, { method = 'GET', headers, body }: RequestInit = {}): Promise<Response> => {
    const sent = new Headers(headers);
    // A step listens for nothing but its own answers, so it spares the request for the server's own stream.
    if (method === 'GET' && !sent.has('last-event-id')) return new Response(null, { status: 405 });
    const response = await http.send({
      url: String(url),
      method,
      headers: Object.fromEntries(sent),
      body: typeof body === 'string' ? body : undefined,
      accept: (status) => NEGOTIATING.includes(status),
    });
    const mediaType = mediaTypeOf(response.headers.get('content-type'));
    if (mediaType === 'text/event-stream') return new Response(guardedStream(http, response, fail), response);
    const text = new TextDecoder().decode(await http.bytes(response));
    if (response.status === 200 && mediaType === 'text/html')
      throw new ActionError(`The MCP server answered with a web page. Check its URL: ${text.slice(0, 16_000)}`);
    return new Response(text || null, response);
  };
}

const ownErrorIn = (error: unknown): Error | undefined => {
  if (error instanceof ActionError || error instanceof BodyError) return error;
  return error instanceof Error ? ownErrorIn(error.cause ?? Object(Object(error).data).cause) : undefined;
};

async function withClient<Result>(
  { http, connection, signal }: Context,
  work: (client: Client, options: { signal: AbortSignal; timeout: number }) => Promise<Result>,
): Promise<Result> {
  const client = new Client(
    { name: 'runnel', version: '1' },
    { versionNegotiation: { mode: 'auto' }, jsonSchemaValidator: new CfWorkerJsonSchemaValidator() },
  );
  const broken = new AbortController();
  const fetch = fetchThrough(http, (error) => broken.abort(error));
  const transport = new StreamableHTTPClientTransport(new URL(connection.baseUrl), { fetch });
  const options = { signal: AbortSignal.any([signal, broken.signal]), timeout: REQUEST_TIMEOUT_MS };
  try {
    await client.connect(transport, options);
    return await work(client, options);
  } catch (error) {
    options.signal.throwIfAborted();
    throw ownErrorIn(error) ?? new ActionError(`The MCP server failed: ${messageOf(error)}`);
  } finally {
    // The server forgets a session by itself in time, so a failure to end it changes nothing.
    await transport.terminateSession().catch(() => undefined);
    await client.close();
  }
}

export const listTools = (context: Context) =>
  withClient(context, async (client, options) => {
    const tools = [];
    let cursor: string | undefined;
    for (let page = 0; page < MOST_PAGES; page++) {
      const listed = await client.listTools(cursor ? { cursor } : undefined, options);
      tools.push(...listed.tools);
      cursor = listed.nextCursor;
      if (!cursor) return tools;
    }
    throw new ActionError(`The MCP server lists more than ${MOST_PAGES} pages of tools`);
  });

export const callTool = (context: Context, name: string, input: Record<string, unknown>) =>
  withClient(context, (client, options) => client.callTool({ name, arguments: input }, options));
